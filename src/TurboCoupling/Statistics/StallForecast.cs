namespace TurboCoupling;

/// <summary>
/// What stalls may cost at a channel parameter, judged before any is seen, from the distance to the code's threshold.
/// It errs on the high side, and serves only to tell the foot of a waterfall from the floor.
/// </summary>
/// <param name="Probability">The chance that a frame stalls.</param>
/// <param name="Loss">The share of its information bits that a stalled frame loses.</param>
public readonly record struct StallForecast(double Probability, double Loss);
