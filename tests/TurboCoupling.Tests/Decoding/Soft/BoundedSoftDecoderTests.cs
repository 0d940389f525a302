namespace TurboCoupling.Tests;

public sealed class BoundedSoftDecoderTests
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

        new BoundedSoftDecoder(code, sent.Length).Decode(frames, iterations, default);

        frames.Decisions.Zip(sent, (decided, bits) => decided.SequenceEqual(bits)).Should().AllBeEquivalentTo(decodes);
    }

    private static byte[] Bits(int count, int seed) =>
        [.. Sample.Content(count, seed).Select(value => (byte)(value & 1))];

    private sealed class Frames(Layout layout, float[][] received) : ILaneFrames
    {
        public List<byte>[] Decisions { get; } = [.. received.Select(_ => new List<byte>())];

        public void Receive(int block, Span<float> llrs) =>
            received.SelectMany(frame => frame[layout.CodewordRange(block)]).ToArray().CopyTo(llrs);

        public void Decoded(int block, int frame, ReadOnlySpan<float> llrs) =>
            Decisions[frame].AddRange(llrs.ToArray().Select(llr => llr < 0 ? (byte)1 : (byte)0));
    }
}
