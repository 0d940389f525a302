namespace TurboCoupling;

/// <summary>How a file stores bare bits or LLRs for other tools.</summary>
public enum RawFormat
{
    /// <summary><c>.txt</c> or <c>.csv</c>: numbers, written one to a line, with <c>?</c> for an erasure.</summary>
    Text,

    /// <summary><c>.npy</c>: a NumPy array. Bits are written as uint8 with 2 for an erasure, LLRs as float32.</summary>
    Npy,

    /// <summary><c>.f32</c>: little-endian 32-bit floats without a header, as GNU Radio writes them.</summary>
    F32,

    /// <summary><c>.bin</c>: eight bits to a byte, the first in the top bit, and zeros to fill the last byte.</summary>
    Packed,

    /// <summary><c>.u8</c>: one bit to a byte, with 2 for an erasure.</summary>
    Unpacked,

    /// <summary>
    /// <c>.i8</c>: a signed byte for each LLR, on any scale. LLRs are written in eighths, up to ±127, and bits as
    /// LLRs of ±127.
    /// </summary>
    I8,

    /// <summary>
    /// <c>.i16</c>: a little-endian signed 16-bit integer for each LLR, on any scale. LLRs are written in 256ths, up to
    /// ±32767, and bits as LLRs of ±32767.
    /// </summary>
    I16,
}
