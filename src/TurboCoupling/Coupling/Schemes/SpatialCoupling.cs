namespace TurboCoupling;

internal sealed class SpatialCoupling(string name) : Construction
{
    public static readonly SpatialCoupling Plain = new("SC-PCC"), Generalized = new("GSC-PCC");

    public override string Name => name;

    public override int InputsPerCoupledBit(Ensemble ensemble) => ensemble.Repetition;

    public override int RepeatsPerCoupledBit(Ensemble ensemble) => ensemble.Repetition - 1;

    public override int ClosingBlocks(Ensemble ensemble) => ensemble.Memory;
}
