namespace TurboCoupling;

/// <summary>How accurate a threshold must be, and what may stop the work on it.</summary>
internal sealed record TrialSettings(double Tolerance, CancellationToken Cancellation)
{
    /// <summary>The accuracy of a single trial, and the most that a bisection is off by.</summary>
    public double Step => Tolerance / 4;

    public static TrialSettings Default(CancellationToken cancellation) =>
        new(ThresholdOptions.DefaultTolerance, cancellation);
}
