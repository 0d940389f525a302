namespace TurboCoupling;

/// <summary>PIC: a block passes on the end of its information. With λ = 0 that is the ordinary turbo code.</summary>
internal sealed class InformationCoupling(string name) : PartialCoupling
{
    public static readonly InformationCoupling None = new("turbo"), Partial = new("PIC");

    public override string Name => name;

    public override int InputsPerCoupledBit(Ensemble ensemble) => 2;

    protected override int MostShared(int freeInputs) => freeInputs / 2;

    // The padding at the chain's end then covers just the bits that no later block reads.
    protected override int[] ChooseShared(CodeDraw draw, BlockShape shape, int count) =>
        [.. Enumerable.Range(shape.Information - count, count)];
}
