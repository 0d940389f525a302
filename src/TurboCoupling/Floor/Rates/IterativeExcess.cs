namespace TurboCoupling;

/// <summary>
/// What the iterative decoder loses on AWGN beyond a maximum-likelihood one. Between the waterfall and the deep floor
/// it sometimes fails to converge on a few tens of bits that are no codeword, and no list of words predicts that.
/// </summary>
/// <remarks>
/// The excess is a share of what the words lose, and its law is empirical; docs/validation.md has its errors on codes
/// that the fit did not see. It fades exponentially with the distance from the Shannon limit, sooner in long blocks and
/// at low rates, and grows with the size of the words that make the floor. The calibration <c>FloorExcess</c> fits
/// <see cref="LogHeight"/>, <see cref="Steepness"/> and <see cref="FailuresPerBit"/> again, for the given form of the
/// law. The first two can make up for each other, so very different pairs fit almost equally well.
/// </remarks>
internal static class IterativeExcess
{
    /// <summary>The logarithm of the excess at the Shannon limit, for words of two information bits.</summary>
    public const double LogHeight = 3.1;

    /// <summary>How much that logarithm falls with each dB, for K = 1024 and rate 1/2.</summary>
    public const double Steepness = 2.1;

    /// <summary>
    /// The excess of failures over that of bits. A failure to converge costs about three times the bits of a word, so
    /// it adds a third as much to the FER as to the BER.
    /// </summary>
    public const double FailuresPerBit = 0.35;

    // Some excess remains as far down the floor as can be simulated. At the other end, an excess above the cap belongs
    // to the waterfall, which this law does not describe.
    private const double Least = 0.15, Most = 2;

    /// <summary>The bits that are lost in excess, as a share of those that the words lose.</summary>
    /// <param name="losses">What the words lose.</param>
    /// <param name="code">The code.</param>
    /// <param name="ebN0Db">The channel.</param>
    /// <param name="logHeight"><see cref="LogHeight"/>, or a value that a fit tries.</param>
    /// <param name="steepness">The same for <see cref="Steepness"/>.</param>
    public static double Share(Losses losses, CoupledCode code, double ebN0Db, double logHeight, double steepness)
    {
        double rate = Math.Clamp(code.Rate, 1e-6, 1 - 1e-6);
        double gapDb = ebN0Db - ChannelKind.Awgn.ParameterAtCapacity(rate, rate);
        double fallPerDb = steepness * Math.Cbrt(code.BlockLength / 1024.0) * Math.Pow((1 - rate) / rate, 0.2);
        double size = Math.Clamp(losses.WordSize, 2, 5) / 2;
        return Math.Min(Most, Least + (Math.Exp(logHeight - (fallPerDb * gapDb)) * size * size));
    }

    /// <summary>Adds the excess to what the words lose.</summary>
    public static Losses Add(Losses losses, CoupledCode code, double ebN0Db)
    {
        double excess = Share(losses, code, ebN0Db, LogHeight, Steepness);
        return losses with
        {
            Bits = losses.Bits * (1 + excess),
            Failures = losses.Failures * (1 + (FailuresPerBit * excess)),
        };
    }
}
