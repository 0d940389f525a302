namespace TurboCoupling;

/// <summary>
/// What the iterative decoder loses on AWGN beyond a maximum-likelihood one. Between the waterfall and the deep floor
/// it fails to settle on some tens of bits that are no codeword.
/// </summary>
/// <remarks>
/// The law is fitted to simulations; docs/floor.md has its form and its errors on other codes. The excess fades with
/// the distance from the Shannon limit, sooner in long blocks and at low rates, and grows with the size of the words
/// that make the floor.
/// </remarks>
internal static class IterativeExcess
{
    // Some is left as far down as can be simulated, and more than the most is the waterfall.
    private const double Least = 0.15, Most = 2;

    // These failures cost about three times the bits of the others.
    private const double FailuresPerBit = 0.35;

    public static Losses Add(Losses losses, CoupledCode code, double ebN0Db)
    {
        double rate = Math.Clamp(code.Rate, 1e-6, 1 - 1e-6);
        double gap = ebN0Db - ChannelKind.Awgn.ParameterAtCapacity(rate, rate);
        double steepness = 2.1 * Math.Cbrt(code.BlockLength / 1024.0) * Math.Pow((1 - rate) / rate, 0.2);
        double size = Math.Clamp(losses.WordSize, 2, 5) / 2;
        double excess = Math.Min(Most, Least + (Math.Exp(3.1 - (steepness * gap)) * size * size));
        return losses with
        {
            Bits = losses.Bits * (1 + excess),
            Failures = losses.Failures * (1 + (FailuresPerBit * excess)),
        };
    }
}
