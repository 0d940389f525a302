namespace TurboCoupling;

/// <summary>The error rates at one channel parameter. What is not known is NaN.</summary>
/// <param name="Parameter">The value of the parameter that <see cref="ChannelKind"/> names.</param>
/// <param name="Ber">The bit error rate.</param>
/// <param name="Fer">The frame error rate.</param>
public readonly record struct ErrorRatePoint(double Parameter, ErrorRate Ber, ErrorRate Fer)
{
    /// <summary>False if the point is known not to be <see cref="ErrorCounts.BerSettled"/>.</summary>
    public bool BerSettled { get; init; } = true;
}
