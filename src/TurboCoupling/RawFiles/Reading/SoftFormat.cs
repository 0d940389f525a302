namespace TurboCoupling;

/// <summary>
/// What the soft values of a file stand for. <see cref="LlrSign.PositiveIsOne"/> turns each of these round.
/// </summary>
public enum SoftFormat
{
    /// <summary>LLRs on any scale, whatever they look like.</summary>
    Llr,

    /// <summary>Unsigned soft bits from 0 to 255: an LLR on any scale, plus 128.</summary>
    Offset,

    /// <summary>The probability of a 1.</summary>
    Probability,
}
