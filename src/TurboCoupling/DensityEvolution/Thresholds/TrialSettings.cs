namespace TurboCoupling;

/// <summary>How accurate a threshold must be, and what may stop the work on it.</summary>
internal sealed record TrialSettings(double Tolerance, CancellationToken Cancellation)
{
    /// <summary>
    /// The accuracy of a single trial, and the most that a bisection is off by. It is a quarter of the tolerance, which
    /// leaves room for the errors of the tables, and for thresholds that are put together from several trials.
    /// </summary>
    public double Step => Tolerance / 4;

    public static TrialSettings Default(CancellationToken cancellation) =>
        new(ThresholdOptions.DefaultTolerance, cancellation);
}
