namespace TurboCoupling.Tests;

public sealed class SymbolDecoderTests
{
    private static readonly Ensemble[] Ensembles =
    [
        Ensemble.Turbo().WithCode(RscCode.Lte).WithShortening(0.1),
        Ensemble.Pic(0.3),
        Ensemble.Pic(0.5, memory: 10).WithRate(0.5),
        Ensemble.Ppc(1.0 / 3).WithRate(0.5),
        Ensemble.Ppc(0.4, memory: 3).WithCode(RscCode.Parse("1/3"), RscCode.Parse("23/35")).WithSplit(0.2),
    ];

    [Fact]
    public void Each_bit_of_a_symbol_ends_as_the_erasure_decoder_leaves_it()
    {
        var rng = new Rng(1);
        int partlyDecoded = 0;
        for (int trial = 0; trial < 100; trial++)
        {
            Ensemble ensemble = Ensembles[trial % Ensembles.Length];
            int length = Math.Max(1, 2 * ensemble.Memory) + rng.NextBelow(trial % 3 == 0 ? 2 : 20);
            int lane = rng.NextBelow(32);
            var code = new CoupledCode(ensemble, 60 + rng.NextBelow(100), length, seed: trial, tails: trial % 4 > 0);
            int frames = 1 + rng.NextBelow(SymbolDecoder.FramesAtOnce(code.Layout));
            var channel = new ErasureChannel((1 - code.Rate) * (0.8 + (0.2 * rng.NextDouble())));
            byte[] sent = RawCodec.Encode(code, Bit.Random(frames * (int)code.InformationLength, trial));
            byte[] received = channel.Transmit(sent, trial);
            var reference = new ErasureDecoder(code);
            byte[] expected = [.. received.Chunk((int)code.CodewordLength).SelectMany(word => reference.Decode(word))];
            var decoded = new Symbols(new uint[expected.Length], new bool[expected.Length]);

            new SymbolDecoder(code.Layout).TryDecode(InLane(received, lane), decoded, default).Should().BeTrue();

            decoded.Values.Span.SequenceEqual(InLane(expected, lane).Values.Span).Should().BeTrue($"{code}");
            decoded.Erased.Span.SequenceEqual(InLane(expected, lane).Erased.Span).Should().BeTrue($"{code}");
            partlyDecoded += expected.Contains(Bit.Erased) ? 1 : 0;
        }

        partlyDecoded.Should().BeInRange(20, 95);
    }

    // The other lanes carry the zero word.
    private static Symbols InLane(byte[] bits, int lane) =>
        new(Array.ConvertAll(bits, bit => (bit & 1u) << lane), Array.ConvertAll(bits, bit => bit == Bit.Erased));
}
