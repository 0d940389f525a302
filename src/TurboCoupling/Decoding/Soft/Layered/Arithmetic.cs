namespace TurboCoupling;

/// <summary>The number system of a layered decoder.</summary>
internal enum Arithmetic
{
    /// <summary>32-bit LLRs and the <see cref="MapMetric{TVector, TSimd, TPaths}"/>.</summary>
    Map,

    /// <summary>16-bit LLRs and max-log, which works on any scale.</summary>
    MaxLog,

    /// <summary>The same with a <see cref="LinearCorrection"/>, which needs true LLRs.</summary>
    CorrectedMaxLog,
}

internal static class ArithmeticChoice
{
    /// <summary>Max-log is corrected on a chain, if the scale of the LLRs is stated.</summary>
    public static Arithmetic ArithmeticFor(this DecoderOptions options, CodeGraph graph) => options.Algorithm switch
    {
        SoftAlgorithm.Map => Arithmetic.Map,
        SoftAlgorithm.MaxLog =>
            graph.IsCoupled && options.LlrScale is not null ? Arithmetic.CorrectedMaxLog : Arithmetic.MaxLog,
        _ => throw Require.OutOfRange("algorithm", $"The algorithm must be Map or MaxLog, not {options.Algorithm}."),
    };
}
