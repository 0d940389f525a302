namespace TurboCoupling;

/// <summary>PIC: a block passes on the end of its information. With λ = 0 that is the ordinary turbo code.</summary>
internal sealed class InformationCoupling(string name) : PartialCoupling
{
    public static readonly InformationCoupling None = new("turbo"), Partial = new("PIC");

    public override string Name => name;

    public override int InputsPerCoupledBit(Ensemble ensemble) => 2;

    protected override int MostShared(int freeInputs) => freeInputs / 2;

    // The last information bits are passed on, and those for the farthest neighbour are the very last. The padding at
    // the chain's end replaces the last bits too, and so covers just those whose neighbour is missing.
    protected override int[] ChooseShared(CodeDraw draw, BlockShape shape, int count) =>
        [.. Enumerable.Range(shape.Information - count, count)];
}
