// Receives an LTE transport block as 8-bit LLRs. A fade spoils part of it, and one retransmission repairs that.
using TurboCoupling;

var code = new LteTransportCode(informationLength: 30576);
var first = new LteTransmission(codeBits: 43200, redundancyVersion: 0, bitsPerSymbol: 2);
byte[] message = Bit.Random(code.InformationLength, seed: 1), decoded = new byte[code.InformationLength];
Console.WriteLine(code);

// The values count in eighths of an LLR.
var decoder = new LteDecoder(new DecoderOptions { LlrScale = 1.0 / 8, Iterations = 8 });
var buffer = new LteHarqBuffer(code);
foreach (LteTransmission transmission in new[] { first, first with { RedundancyVersion = 2 } })
{
    buffer.Add(Send(code.Encode(message, transmission), seed: transmission.RedundancyVersion), transmission);
    LteDecodingResult result = decoder.Decode(buffer, decoded);

    IEnumerable<string> verdicts = Enumerable.Range(0, code.BlockCount).Select(i => buffer.HasPassed(i) ? "ok" : "bad");
    Console.WriteLine(
        $"rv {transmission.RedundancyVersion}: {result.Iterations} iterations, blocks {string.Join(' ', verdicts)}");
    if (result.Passed)
    {
        break;
    }
}

return decoded.SequenceEqual(message) ? 0 : 1;

// The last third is 3 dB weaker than the rest. The demodulator gives LLRs with three fractional bits.
static sbyte[] Send(byte[] bits, int seed)
{
    int fade = bits.Length * 2 / 3;
    float[] llrs =
    [
        .. AwgnChannel.FromEsN0(1.5).Transmit(bits.AsSpan(..fade), seed),
        .. AwgnChannel.FromEsN0(-1.5).Transmit(bits.AsSpan(fade..), seed + 1),
    ];
    return Array.ConvertAll(llrs, llr => sbyte.CreateSaturating(MathF.Round(8 * llr)));
}
