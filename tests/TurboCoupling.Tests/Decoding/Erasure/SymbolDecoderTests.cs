namespace TurboCoupling.Tests;

public sealed class SymbolDecoderTests
{
    [Fact]
    public void Each_bit_of_a_symbol_ends_as_the_erasure_decoder_leaves_it()
    {
        var rng = new Rng(1);
        int partlyDecoded = 0;
        Codes.Small(300).ForAll(100, code =>
        {
            int lane = rng.NextBelow(32);
            var channel = new ErasureChannel((1 - code.Rate) * (0.6 + (0.3 * rng.NextDouble())));
            byte[] received = channel.Transmit(code.Encode(Bit.Random((int)code.InformationLength)), code.Seed);
            byte[] expected = new ErasureDecoder(code).Decode(received);
            var decoded = new Symbols(new uint[expected.Length], new bool[expected.Length]);

            new SymbolDecoder(code.Layout).TryDecode(InLane(received, lane), decoded, default).Should().BeTrue();

            decoded.Values.Span.SequenceEqual(InLane(expected, lane).Values.Span).Should().BeTrue($"{code}");
            decoded.Erased.Span.SequenceEqual(InLane(expected, lane).Erased.Span).Should().BeTrue($"{code}");
            partlyDecoded += expected.Contains(Bit.Erased) ? 1 : 0;
        });

        partlyDecoded.Should().BeInRange(20, 95);
    }

    // The other lanes carry the zero word.
    private static Symbols InLane(byte[] bits, int lane) =>
        new(Array.ConvertAll(bits, bit => (bit & 1u) << lane), Array.ConvertAll(bits, bit => bit == Bit.Erased));
}
