namespace TurboCoupling;

/// <summary>
/// The chains of Qiu, Wu, Graell i Amat and Yuan: each block is a turbo code whose input is, in a random order, λK/m
/// bits from each of the m blocks before, its own information, and the shortened zeros.
/// </summary>
internal abstract class PartialCoupling : Construction
{
    public override CodeGraph Draw(CodeDraw draw)
    {
        int memory = draw.Ensemble.Memory, perNeighbour = CountPerNeighbour(draw), shared = memory * perNeighbour;
        BlockShape shape = draw.Shape(draw.FreeInputs - shared);
        int[] steps = draw.InputSteps(shape), upper = new int[steps.Length];
        for (int i = 0; i < shared; i++)
        {
            // The oldest block's bits come first.
            (int neighbour, int bit) = Math.DivRem(i, perNeighbour);
            upper[steps[i]] = shape.FirstInherited + ((memory - 1 - neighbour) * perNeighbour) + bit;
        }

        for (int i = shared; i < steps.Length; i++)
        {
            upper[steps[i]] = i - shared < shape.Information ? i - shared : shape.Zero;
        }

        int[] sources = ChooseShared(draw, shape, shared);
        int[][] inherited =
            [.. Enumerable.Range(0, memory).Select(i => sources[(i * perNeighbour)..((i + 1) * perNeighbour)])];
        return draw.Finish(shape, draw.Interleave(upper), inherited);
    }

    /// <summary>The most bits that a block can pass on, if it has so many inputs to fill.</summary>
    protected abstract int MostShared(int freeInputs);

    /// <summary>The own bits that a block passes on, those for the nearest neighbour first.</summary>
    protected abstract int[] ChooseShared(CodeDraw draw, BlockShape shape, int count);

    private int CountPerNeighbour(CodeDraw draw)
    {
        int memory = Math.Max(1, draw.Ensemble.Memory);
        int asked = CodeDraw.Round(draw.Ensemble.Lambda * draw.BlockLength / memory);
        int count = Math.Min(asked, MostShared(draw.FreeInputs) / memory);
        return draw.FreeInputs > 0 && (count > 0 || draw.Ensemble.Lambda == 0)
            ? count
            : throw draw.TooShort("information and a bit per neighbour");
    }
}
