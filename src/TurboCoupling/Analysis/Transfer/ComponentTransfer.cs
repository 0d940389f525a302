namespace TurboCoupling;

/// <summary>The transfer function of one component decoder, with its parity's puncturing. Not thread-safe.</summary>
internal abstract class ComponentTransfer
{
    /// <summary>The functions of an ensemble's two decoders; one object twice if they are alike.</summary>
    public static (ComponentTransfer Upper, ComponentTransfer Lower) Of(Ensemble ensemble)
    {
        ComponentTransfer upper = new RandomTransfer(ensemble.UpperCode, ensemble.Rho);
        bool alike = ensemble.LowerCode == ensemble.UpperCode;
        return (upper, alike ? upper : new RandomTransfer(ensemble.LowerCode, ensemble.Rho));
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
