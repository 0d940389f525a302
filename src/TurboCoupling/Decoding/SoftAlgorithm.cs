namespace TurboCoupling;

/// <summary>The arithmetic of a BCJR decoder for LLRs.</summary>
public enum SoftAlgorithm
{
    /// <summary>
    /// Symbol-wise MAP. The decoders approximate exp and log, which costs less than 0.01 dB; <see cref="SoftBcjr"/> is
    /// exact.
    /// </summary>
    Map,

    /// <summary>
    /// Max-log with scaled extrinsics in 16 bits: faster, and slightly worse. For a coupled code whose
    /// <see cref="DecoderOptions.LlrScale"/> is stated, a linear correction halves that loss or better.
    /// </summary>
    MaxLog,
}
