namespace TurboCoupling;

/// <summary>What a <see cref="Construction"/> draws a graph from, and the steps that all schemes share.</summary>
/// <param name="Ensemble">The ratios and the component codes.</param>
/// <param name="Interleaver">The kind of interleaver.</param>
/// <param name="Permutation">The interleaver, of the scheme's <see cref="Construction.InterleaverLength"/>.</param>
/// <param name="HasTails">Whether the trellises are terminated.</param>
/// <param name="Seed">Picks the positions.</param>
internal sealed record CodeDraw(Ensemble Ensemble, Interleaver Interleaver, int[] Permutation, bool HasTails, long Seed)
{
    public int BlockLength => Permutation.Length / Ensemble.Construction.InterleaverLength(1);

    /// <summary>
    /// The steps of the real code that each step stands for: more than one for a <see cref="Lifting"/>.
    /// </summary>
    public int StepsPerRow { get; init; } = 1;

    /// <summary>The inputs of an encoder that shortening leaves.</summary>
    public int FreeInputs => BlockLength - Round(Ensemble.Shortening * BlockLength);

    public static int Round(double value) => (int)Math.Round(value, MidpointRounding.AwayFromZero);

    public Rng Random(int stream) => new(Rng.Derive(Seed, stream));

    public BlockShape Shape(int information) =>
        new(information, HasTails, Ensemble.Construction.Encoders(Ensemble, BlockLength));

    /// <summary>The block whose free inputs are all information, to be spread over m + 1 blocks.</summary>
    public BlockShape UnrepeatedShape() =>
        FreeInputs > Ensemble.Memory ? Shape(FreeInputs) : throw TooShort("an input for each of m + 1 blocks");

    /// <summary>One of a braided code's other permutations: spread if the interleaver is, and else random.</summary>
    public int[] FurtherPermutation(int index, int length) => (Interleaver.IsSpread ? Interleaver : Interleaver.Random)
        .Draw(length, Rng.Derive(Rng.Derive(Seed, RandomStream.FurtherInterleavers), index));

    /// <summary>The steps at which the upper encoder reads its inputs: in order if they are all information.</summary>
    public int[] InputSteps(BlockShape shape) => shape.Information == BlockLength
        ? [.. Enumerable.Range(0, BlockLength)]
        : Random(RandomStream.InputPositions).Permutation(BlockLength);

    /// <summary>
    /// The inputs of the upper encoder: each information bit once, the first <paramref name="repeated"/> of them over
    /// and over in any free inputs that are left, and zeros in the shortened ones.
    /// </summary>
    public int[] UpperInputs(BlockShape shape, int repeated = 0)
    {
        int free = FreeInputs;
        int[] steps = InputSteps(shape), inputs = new int[BlockLength];
        for (int i = 0; i < steps.Length; i++)
        {
            inputs[steps[i]] = i < shape.Information ? i : i < free ? (i - shape.Information) % repeated : shape.Zero;
        }

        return inputs;
    }

    /// <summary>The inputs of both encoders, from those of the upper one.</summary>
    public int[][] Interleave(int[] upper)
    {
        int[] lower = new int[upper.Length];
        Permute.Gather<int>(upper, Permutation, lower);
        return [upper, lower];
    }

    /// <summary>Punctures the parity bits, which completes the graph.</summary>
    public CodeGraph Finish(BlockShape shape, int[][] inputs, int[][] inherited) =>
        new(shape, inputs, inherited, Puncturer.SentParities(shape, Ensemble, Random(RandomStream.Puncturing)));

    public ArgumentOutOfRangeException TooShort(string need) => Require.OutOfRange(
        "blockLength",
        $"K = {StepsPerRow * BlockLength} is too short: a block of {Ensemble} needs {need}{InRows}.");

    private string InRows => StepsPerRow == 1 ? "" : Invariant($", and lifted it counts in rows of {StepsPerRow} bits");
}
