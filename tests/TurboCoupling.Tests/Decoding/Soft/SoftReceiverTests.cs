namespace TurboCoupling.Tests;

public sealed class SoftReceiverTests
{
    [Theory]
    [InlineData(10_000, true)]
    [InlineData(1, false)]
    public void It_decodes_its_frames_unless_the_iterations_run_out(int iterations, bool decodes)
    {
        var code = new CoupledCode(Ensemble.Ppc(1.0 / 3).WithRate(0.5), 1024, 20, Interleaver.SRandom);
        byte[][] sent = [.. Enumerable.Range(0, 4).Select(frame => Bits((int)code.InformationLength, frame))];
        var channel = new SymmetricChannel(0.04);
        var frames = new Frames(code.Layout, [.. sent.Select((bits, i) => channel.Transmit(code.Encode(bits), i))]);

        var receiver = new SoftReceiver(code, new() { LlrScale = 1 }, sent.Length) { IterationBudget = iterations };
        receiver.Begin();
        receiver.Decode(frames, default);

        frames.Decisions.Zip(sent, (decided, bits) => decided.SequenceEqual(bits)).Should().AllBeEquivalentTo(decodes);
    }

    private static byte[] Bits(int count, int seed) =>
        [.. Sample.Content(count, seed).Select(value => (byte)(value & 1))];

    private sealed class Frames(Layout layout, float[][] received) : ISoftFrames
    {
        public List<byte>[] Decisions { get; } = [.. received.Select(_ => new List<byte>())];

        public ReadOnlySpan<float> Received(int block, int frame) =>
            received[frame].AsSpan(layout.CodewordRange(block));

        public void Decoded(int block, int frame, ReadOnlySpan<byte> bits, ReadOnlySpan<float> llrs) =>
            Decisions[frame].AddRange(bits);
    }
}
