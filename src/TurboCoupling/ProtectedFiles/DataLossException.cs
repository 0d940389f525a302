namespace TurboCoupling;

/// <summary>A protected file is damaged beyond repair.</summary>
public sealed class DataLossException : IOException
{
    internal DataLossException(RecoveryReport report)
        : base(report.ToString()) => Report = report;

    /// <summary>How much is missing.</summary>
    public RecoveryReport Report { get; }
}
