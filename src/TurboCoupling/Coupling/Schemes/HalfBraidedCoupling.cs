namespace TurboCoupling;

/// <summary>
/// HSC-BCC. A block's two trellises are the half steps τ = 2t and 2t + 1, and each brings half of its information. A
/// half step's main inputs are its new bits and the permuted ones of τ − δ + 1. Its side inputs are the permuted
/// parity of τ − δ.
/// </summary>
internal sealed class HalfBraidedCoupling : Construction
{
    public static readonly HalfBraidedCoupling Instance = new();

    private enum Input
    {
        New,
        Old,
        Zero,
    }

    public override string Name => "HSC-BCC";

    public override bool IsParallel => false;

    public override RscCode OwnCode => RscCode.HalfBraided;

    public override int ClosingBlocks(Ensemble ensemble) => ensemble.Memory;

    /// <summary>The half step that lies so many after a block's trellis: its trellis, and how many blocks on.</summary>
    public static (int Trellis, int Blocks) HalfStep(int trellis, int later) =>
        ((trellis + later) & 1, (trellis + later) >> 1);

    public override CodeGraph Draw(CodeDraw draw)
    {
        int half = draw.FreeInputs / 2, length = draw.BlockLength, delay = draw.Ensemble.Delay;
        BlockShape shape = half > 0 ? draw.Shape(2 * half) : throw draw.TooShort("a bit for each half step");
        Rng rng = draw.Random(RandomStream.InputPositions);
        int[][] inputs = new int[2][], oldSteps = new int[2][];
        for (int trellis = 0; trellis < inputs.Length; trellis++)
        {
            Input[] kinds = Arrange(half, length, draw.Interleaver.IsSpread, ref rng);
            int[] Steps(Input kind) => [.. Enumerable.Range(0, length).Where(step => kinds[step] == kind)];
            int[] main = new int[length], fresh = Steps(Input.New), order = draw.FurtherPermutation(trellis, half);
            int[] old = oldSteps[trellis] = Steps(Input.Old);
            Array.Fill(main, shape.Zero);
            for (int i = 0; i < half; i++)
            {
                main[fresh[i]] = (trellis * half) + i;
                main[old[i]] = (HalfStep(trellis, 1 - delay).Trellis * half) + order[i];
            }

            int[] parities = trellis == 0 ? draw.Permutation : draw.FurtherPermutation(2, length);
            Trellis source = shape.Trellises[HalfStep(trellis, -delay).Trellis];
            inputs[trellis] = BraidedCoupling.Braid(Array.ConvertAll(parities, source.Parity), main);
        }

        // Main inputs stand at the odd steps of a trellis, and side inputs at the even ones. The old bits and the side
        // inputs are each inherited if their half step lies in an earlier block.
        int[] Delayed(int trellis, int distance) =>
        [
            .. HalfStep(trellis, 1 - delay).Blocks == -distance ? oldSteps[trellis].Select(step => (2 * step) + 1) : [],
            .. HalfStep(trellis, -delay).Blocks == -distance ? Enumerable.Sequence(0, (2 * length) - 2, 2) : [],
        ];
        return draw.Finish(shape, inputs, Inheritance.Delay(shape, inputs, draw.Ensemble.Memory, Delayed));
    }

    /// <summary>
    /// What each step's main input is: at random, or new and old in turn between evenly spread zeros.
    /// </summary>
    private static Input[] Arrange(int half, int length, bool isRegular, ref Rng rng)
    {
        var kinds = new Input[length];
        Array.Fill(kinds, Input.Zero);
        for (int i = 0; i < 2 * half; i++)
        {
            kinds[(long)i * length / (2 * half)] = i % 2 == 0 ? Input.New : Input.Old;
        }

        if (!isRegular)
        {
            rng.Shuffle(kinds.AsSpan());
        }

        return kinds;
    }
}
