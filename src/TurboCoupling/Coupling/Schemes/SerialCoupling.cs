namespace TurboCoupling;

/// <summary>
/// SC-SCC. The inner encoder reads the outer one's 2K inputs and parities in a permuted order, and takes a random part
/// of its steps from each of the blocks t − m to t. No outer parity is sent.
/// </summary>
internal sealed class SerialCoupling : Construction
{
    public static readonly SerialCoupling Instance = new();

    public override string Name => "SC-SCC";

    public override bool IsParallel => false;

    public override bool IsSerial => true;

    public override int ClosingBlocks(Ensemble ensemble) => ensemble.Memory;

    public override (RscCode Code, int Length)[] Encoders(Ensemble ensemble, int blockLength) =>
        [(ensemble.UpperCode, blockLength), (ensemble.LowerCode, 2 * blockLength)];

    public override CodeGraph Draw(CodeDraw draw)
    {
        int memory = draw.Ensemble.Memory;
        BlockShape shape = draw.UnrepeatedShape();
        int[] outer = draw.UpperInputs(shape);
        int[] order = draw.Random(RandomStream.Delays).Permutation(2 * outer.Length);

        // The outer codeword is input and parity in turn.
        int CodeBit(int index) => index % 2 == 0 ? outer[index / 2] : shape.Trellises[0].Parity(index / 2);
        int[][] inputs = [outer, Array.ConvertAll(draw.Permutation, CodeBit)];
        int[] Delayed(int trellis, int distance) => trellis == 0 ? [] : Inheritance.Part(order, distance, memory + 1);
        return draw.Finish(shape, inputs, Inheritance.Delay(shape, inputs, memory, Delayed));
    }
}
