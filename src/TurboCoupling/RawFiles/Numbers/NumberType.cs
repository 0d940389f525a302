namespace TurboCoupling;

/// <summary>What the type in which a file stores its numbers suggests: that they are bits, or soft values.</summary>
internal enum NumberType
{
    /// <summary>Whole numbers in text, or integers of 32 or 64 bits, which suggest neither.</summary>
    Whole,

    /// <summary>Booleans or unsigned integers. They cannot be negative, and so are no LLRs.</summary>
    Unsigned,

    /// <summary>
    /// Floats, decimals in text, or signed integers of 8 or 16 bits, in which soft values are usually stored. A file of
    /// these that holds only zeros is taken for LLRs that say nothing, and not for the bits of the zero word.
    /// </summary>
    Signed,

    /// <summary>A format that is meant for LLRs alone: <c>.i8</c> or <c>.i16</c>.</summary>
    Llr,
}
