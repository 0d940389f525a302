namespace TurboCoupling;

/// <summary>The transfer function of one component decoder, with its parity's puncturing. Not thread-safe.</summary>
internal abstract class ComponentTransfer
{
    /// <summary>
    /// The work that this function has done so far under a mask, for the budget of a mask search. It is counted and not
    /// timed, so that a search ends at the same point on every machine.
    /// </summary>
    /// <remarks>
    /// The prices of the operations are choices that make a unit roughly a second on one core. They need not be
    /// accurate, and changing one changes which masks a search gets to.
    /// </remarks>
    public virtual double Work => 0;

    /// <summary>The functions of an ensemble's two decoders.</summary>
    /// <param name="ensemble">The ensemble.</param>
    /// <param name="tolerance">That of the threshold which they are for; 0 for the best accuracy.</param>
    public static TransferPair Of(Ensemble ensemble, double tolerance)
    {
        PuncturingMask? mask = ensemble.EffectiveMask;

        // An error in the function moves a threshold by about that error times the threshold, which is at most 1 − R.
        double allowedError = tolerance / (1 - ensemble.Rate);
        ComponentTransfer Decoder(RscCode code, string? period) =>
            period is null ? new RandomTransfer(code, ensemble.Rho) : new MaskedTransfer(code, period, allowedError);
        ComponentTransfer upper = Decoder(ensemble.UpperCode, mask?.Upper);
        bool alike = ensemble.LowerCode == ensemble.UpperCode && mask?.Lower == mask?.Upper;
        return new(upper, alike ? upper : Decoder(ensemble.LowerCode, mask?.Lower));
    }

    /// <summary>Replaces the input's erasure probabilities by the extrinsic ones.</summary>
    /// <param name="input">A value for each block.</param>
    /// <param name="epsilon">The erasure probability of the parity bits that are sent.</param>
    public abstract void Apply(Span<double> input, double epsilon);

    /// <summary>The same for a decoder that learns some of its parity, sent or not, from other blocks.</summary>
    /// <param name="input">A value for each block.</param>
    /// <param name="parity">
    /// The share of the parity that other blocks reveal. It is replaced by the probability, in units of
    /// <see cref="ParityUnit"/>, that neither the channel nor this decoder supplies a parity bit.
    /// </param>
    /// <param name="epsilon">The erasure probability of the parity bits that are sent.</param>
    public abstract void Apply(Span<double> input, Span<double> parity, double epsilon);

    /// <summary>
    /// The factor that is left out of the parity's messages. Under random puncturing it is the probability that the
    /// channel does not supply a parity bit. Under a mask that differs from bit to bit and is included, so this is 1.
    /// </summary>
    public abstract double ParityUnit(double epsilon);
}
