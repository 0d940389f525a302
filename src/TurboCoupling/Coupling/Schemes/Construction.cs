namespace TurboCoupling;

/// <summary>How a <see cref="Scheme"/> fills the inputs of a block's two encoders. Stateless.</summary>
internal abstract class Construction
{
    /// <summary>The scheme's name in messages.</summary>
    public abstract string Name { get; }

    public static Construction Of(Scheme scheme) => scheme switch
    {
        Scheme.Turbo => PartialCoupling.None,
        Scheme.Pic => PartialCoupling.Information,
        Scheme.Ppc => PartialCoupling.Parity,
        Scheme.ScPcc => SpatialCoupling.Plain,
        Scheme.GscPcc => SpatialCoupling.Generalized,
        _ => throw Require.OutOfRange(nameof(scheme), $"There is no scheme {scheme}."),
    };

    /// <summary>The share of an encoder's input that the bits counted by λ take, over λ.</summary>
    public abstract int InputsPerCoupledBit(Ensemble ensemble);

    /// <summary>How many of those inputs repeat a bit, and so carry no new information.</summary>
    public virtual int RepeatsPerCoupledBit(Ensemble ensemble) => 1;

    /// <summary>The blocks without information that follow the chain's L, if it does not end by padding.</summary>
    public virtual int ClosingBlocks(Ensemble ensemble) => 0;
}
