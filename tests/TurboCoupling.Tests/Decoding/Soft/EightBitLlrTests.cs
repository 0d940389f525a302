namespace TurboCoupling.Tests;

public sealed class EightBitLlrTests
{
    [Theory]
    [InlineData(SoftAlgorithm.Map, 0.125)]
    [InlineData(SoftAlgorithm.MaxLog, null)]
    [Trait("Category", "Simd")]
    public void Signed_bytes_decode_as_floats_of_the_same_values(SoftAlgorithm algorithm, double? scale)
    {
        var code = new CoupledCode(Ensemble.Pic(0.25), 203, 4);
        var options = new DecoderOptions { Algorithm = algorithm, LlrScale = scale, Window = 4 };
        sbyte[] narrow = [.. Transmission.OverAwgn(code, 0.5).Llrs.Select(llr => sbyte.CreateSaturating(8 * llr))];
        narrow[5] = sbyte.MinValue;
        var decoder = new SoftDecoder(code, options);
        int k = (int)code.InformationLength;
        byte[] expected = new byte[k], one = new byte[k], many = new byte[k], streamed = new byte[k];
        float[] expectedPosterior = new float[k], posterior = new float[k];
        SoftDecodingResult result = decoder.Decode([.. narrow.Select(llr => (float)llr)], expected, expectedPosterior);

        decoder.Decode(narrow, one, posterior).Should().Be(result);
        decoder.Decode(narrow, one).Should().Be(result);
        decoder.DecodeMany(narrow, many, new SoftDecodingResult[1]);

        posterior.Should().Equal(expectedPosterior);
        one.Should().Equal(expected).And.Equal(many);

        StreamingSoftDecoder window = new(code, options), wideWindow = new(code, options);
        for (int block = 0; block < code.BlockCount; block++)
        {
            sbyte[] part = narrow[code.Layout.CodewordRange(block)];
            window.Push(part, streamed, out _);
            wideWindow.Push([.. part.Select(llr => (float)llr)], streamed, out _);
        }

        window.Posterior.ToArray().Should().NotBeEmpty().And.Equal(wideWindow.Posterior.ToArray());
    }
}
