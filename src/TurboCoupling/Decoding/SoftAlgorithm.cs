namespace TurboCoupling;

/// <summary>The arithmetic of a BCJR decoder for LLRs.</summary>
public enum SoftAlgorithm
{
    /// <summary>Exact symbol-wise MAP.</summary>
    Map,

    /// <summary>
    /// Max-log with scaled extrinsics in 16 bits: faster, and slightly worse. For a coupled code whose
    /// <see cref="DecoderOptions.LlrScale"/> is stated, a linear correction halves that loss or better.
    /// </summary>
    MaxLog,
}
