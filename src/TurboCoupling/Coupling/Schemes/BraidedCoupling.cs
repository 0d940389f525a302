namespace TurboCoupling;

/// <summary>
/// SC-BCC of type II. The side inputs of the two encoders are the information, coupled as in SC-PCC. The main input of
/// each is the other's parity in a permuted order, a random part of it from each of the blocks t − m to t − 1.
/// </summary>
internal sealed class BraidedCoupling : Construction
{
    public static readonly BraidedCoupling Instance = new();

    public override string Name => "SC-BCC";

    public override bool IsParallel => false;

    public override RscCode OwnCode => RscCode.Braided;

    public override int ClosingBlocks(Ensemble ensemble) => ensemble.Memory;

    /// <summary>The inputs of a trellis that takes a side input before each main one.</summary>
    public static int[] Braid(int[] side, int[] main)
    {
        int[] inputs = new int[2 * main.Length];
        for (int step = 0; step < main.Length; step++)
        {
            (inputs[2 * step], inputs[(2 * step) + 1]) = (side[step], main[step]);
        }

        return inputs;
    }

    public override CodeGraph Draw(CodeDraw draw)
    {
        int memory = draw.Ensemble.Memory, length = draw.BlockLength;
        BlockShape shape = draw.UnrepeatedShape();
        int[][] information = draw.Interleave(draw.UpperInputs(shape));
        int[] Parities(int trellis) =>
            Array.ConvertAll(draw.FurtherPermutation(trellis, length), shape.Trellises[1 - trellis].Parity);
        int[][] inputs = [Braid(information[0], Parities(0)), Braid(information[1], Parities(1))];

        // A random order of the steps is cut into parts, and each part reads the block at one distance. The side inputs
        // have m + 1 parts, of which part 0 stays in its own block. The main inputs have m, since they are parity bits
        // of earlier blocks.
        Rng rng = draw.Random(RandomStream.Delays);
        int[][] mainOrders = [rng.Permutation(length), rng.Permutation(length)];
        int[][] sideOrders = [rng.Permutation(length), rng.Permutation(length)];
        int[] Delayed(int trellis, int distance) =>
        [
            .. Inheritance.Part(sideOrders[trellis], distance, memory + 1).Select(step => 2 * step),
            .. Inheritance.Part(mainOrders[trellis], distance - 1, memory).Select(step => (2 * step) + 1),
        ];
        return draw.Finish(shape, inputs, Inheritance.Delay(shape, inputs, memory, Delayed));
    }
}
