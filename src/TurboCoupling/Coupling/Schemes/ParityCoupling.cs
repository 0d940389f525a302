namespace TurboCoupling;

/// <summary>PPC: a block passes on a random choice of its parity, sent or not.</summary>
internal sealed class ParityCoupling : PartialCoupling
{
    public static readonly ParityCoupling Partial = new();

    public override string Name => "PPC";

    protected override int MostShared(int freeInputs) => freeInputs - 1;

    protected override int[] ChooseShared(CodeDraw draw, BlockShape shape, int count)
    {
        Rng rng = draw.Random(RandomStream.CoupledParity);
        int fromUpper = CodeDraw.Round(draw.Ensemble.Split * count);
        int[] sources =
        [
            .. rng.Choose(fromUpper, shape.Trellises[0].FirstParity, draw.BlockLength),
            .. rng.Choose(count - fromUpper, shape.Trellises[1].FirstParity, draw.BlockLength),
        ];
        rng.Shuffle<int>(sources);
        return sources;
    }
}
