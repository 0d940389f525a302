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
        int repeated = CountRepeated(draw), free = draw.FreeInputs;
        BlockShape shape = draw.Shape(free - ((draw.Ensemble.Repetition - 1) * repeated));
        int[] steps = draw.InputSteps(shape), upper = new int[steps.Length];
        for (int i = 0; i < steps.Length; i++)
        {
            upper[steps[i]] = i < shape.Information ? i : i < free ? (i - shape.Information) % repeated : shape.Zero;
        }

        int[][] inputs = draw.Interleave(upper);
        return draw.Finish(shape, inputs, Delay(draw, shape, inputs));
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

    /// <summary>Turns the inputs of the parts 1 to m into inherited bits, and gives their sources.</summary>
    private static int[][] Delay(CodeDraw draw, BlockShape shape, int[][] inputs)
    {
        Rng rng = draw.Random(RandomStream.Delays);
        int[][] orders = [rng.Permutation(draw.BlockLength), rng.Permutation(draw.BlockLength)];
        int[][] inherited = new int[draw.Ensemble.Memory][];
        int PartStart(int part) => (int)((long)part * draw.BlockLength / (inherited.Length + 1));

        // For each information bit, the number under which it was last inherited.
        int[] numbers = new int[shape.Information];
        var sources = new List<int>();
        for (int distance = 1, first = shape.FirstInherited; distance <= inherited.Length; distance++)
        {
            for (int trellis = 0; trellis < inputs.Length; trellis++)
            {
                foreach (int step in orders[trellis].AsSpan(PartStart(distance)..PartStart(distance + 1)))
                {
                    ref int bit = ref inputs[trellis][step];
                    if (bit != shape.Zero && numbers[bit] < first)
                    {
                        numbers[bit] = first + sources.Count;
                        sources.Add(bit);
                    }

                    bit = bit == shape.Zero ? bit : numbers[bit];
                }
            }

            inherited[distance - 1] = [.. sources];
            first += sources.Count;
            sources.Clear();
        }

        return inherited;
    }
}
