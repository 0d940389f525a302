namespace TurboCoupling;

/// <summary>
/// SC-PCC and GSC-PCC. The first λK information bits are repeated q times, which with the rest makes K. Each encoder
/// takes that sequence in its own order, and a random part of its steps from each of the blocks t − m to t.
/// </summary>
internal sealed class SpatialCoupling(string name) : Construction
{
    public static readonly SpatialCoupling Plain = new("SC-PCC"), Generalized = new("GSC-PCC");

    public override string Name => name;

    public override int InputsPerCoupledBit(Ensemble ensemble) => ensemble.Repetition;

    public override int RepeatsPerCoupledBit(Ensemble ensemble) => ensemble.Repetition - 1;

    public override int ClosingBlocks(Ensemble ensemble) => ensemble.Memory;

    public override CodeGraph Draw(CodeDraw draw)
    {
        int repeated = CountRepeated(draw);
        BlockShape shape = draw.Shape(draw.FreeInputs - ((draw.Ensemble.Repetition - 1) * repeated));
        int[][] inputs = draw.Interleave(draw.UpperInputs(shape, repeated));
        Rng rng = draw.Random(RandomStream.Delays);
        int[][] orders = [rng.Permutation(draw.BlockLength), rng.Permutation(draw.BlockLength)];
        int memory = draw.Ensemble.Memory;
        int[] Delayed(int trellis, int distance) => Inheritance.Part(orders[trellis], distance, memory + 1);
        return draw.Finish(shape, inputs, Inheritance.Delay(shape, inputs, memory, Delayed));
    }

    private static int CountRepeated(CodeDraw draw)
    {
        int copies = draw.Ensemble.Repetition;
        Require.InRange(copies, 1, GraphRules.MaxPositions / 2, "The repetition factor q of a real code", "ensemble");
        int count = Math.Min(CodeDraw.Round(draw.Ensemble.Lambda * draw.BlockLength), draw.FreeInputs / copies);
        return draw.FreeInputs > draw.Ensemble.Memory && (count > 0 || draw.Ensemble.Lambda == 0)
            ? count
            : throw draw.TooShort("an input for each of m + 1 blocks, and room for a repeated bit");
    }
}
