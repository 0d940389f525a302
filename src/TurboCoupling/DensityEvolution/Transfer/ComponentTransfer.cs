namespace TurboCoupling;

/// <summary>The transfer functions of an ensemble's two decoders; one object twice if they are alike.</summary>
internal sealed record TransferPair(ComponentTransfer Upper, ComponentTransfer Lower)
{
    public double Work => Upper.Work + (Lower == Upper ? 0 : Lower.Work);
}

/// <summary>The transfer function of one component decoder, with its parity's puncturing. Not thread-safe.</summary>
internal abstract class ComponentTransfer
{
    /// <summary>What a mask has cost so far: roughly seconds on one core, but counted and not timed.</summary>
    public virtual double Work => 0;

    /// <summary>The functions of an ensemble's two decoders.</summary>
    /// <param name="ensemble">The ensemble.</param>
    /// <param name="tolerance">That of the threshold which they are for; 0 for the best accuracy.</param>
    public static TransferPair Of(Ensemble ensemble, double tolerance)
    {
        PuncturingMask? mask = ensemble.EffectiveMask;

        // An error of the function moves a threshold by about that share of itself.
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

    /// <summary>The factor that all parity bits' erasure probabilities share, in both decoders.</summary>
    public abstract double ParityUnit(double epsilon);
}
