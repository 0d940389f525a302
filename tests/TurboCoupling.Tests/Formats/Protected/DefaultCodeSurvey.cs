namespace TurboCoupling.Tests;

/// <summary>Measures the table in docs/formats.md. It takes minutes, so it runs only when asked for.</summary>
[Trait("Category", "Survey")]
public sealed class DefaultCodeSurvey(ITestOutputHelper output)
{
    private const int Seeds = 200;

    [Theory(Explicit = true)]
    [InlineData(Scheme.Turbo, 0, "lte", false)]
    [InlineData(Scheme.Pic, 0.25, "5/7", false)]
    [InlineData(Scheme.Pic, 0.25, "5/7", true)]
    [InlineData(Scheme.Pic, 0.5, "5/7", true)]
    [InlineData(Scheme.Ppc, 0.39, "7/5", true)]
    [InlineData(Scheme.Ppc, 1.0 / 3, "lte", true)]
    [InlineData(Scheme.Ppc, 1.0 / 3, "5/7", true)]
    public void A_megabyte_at_rate_one_half(Scheme scheme, double lambda, string code, bool spread)
    {
        var options = new ProtectionOptions
        {
            Ensemble = CodeRecipe.Coupled(scheme, lambda, memory: 1).WithCode(RscCode.Parse(code)).WithRate(0.5),
            Interleaver = spread ? Interleaver.SRandom : Interleaver.Random,
        };
        byte[] file = Sample.Protect(Sample.Content(1_000_000), options);

        var (floor, lost) = CountFailures(file, epsilon: 0.4);

        output.WriteLine($"{options.Ensemble}, {options.Interleaver}: turbo code alone {floor}, "
            + $"files lost {lost}, at 45% loss {CountFailures(file, epsilon: 0.45).Files}");
        lost.Should().Be(0);
    }

    private static (int TurboCode, int Files) CountFailures(byte[] file, double epsilon)
    {
        SpanHeader header = Sample.HeaderOf(Sample.Packets(file)[0]);
        CoupledCode code = header.Code.Draw();
        int frames = header.Message.Frames(code), k = (int)code.InformationLength, n = (int)code.CodewordLength;
        int turboFailures = 0, filesLost = 0;
        var decoder = new SymbolDecoder(code.Layout);
        Symbols codeword = new(new uint[frames * n], new bool[frames * n]);
        Symbols message = new(new uint[frames * k], new bool[frames * k]);
        for (int seed = 0; seed < Seeds; seed++)
        {
            var scanner = new PacketScanner(new MemoryStream(Sample.Lose(file, epsilon, seed)), null, default);
            new SpanCollector(scanner).Next().Gather(codeword.Values.Span, codeword.Erased.Span);
            for (int first = 0; first < frames; first++)
            {
                decoder.TryDecode(codeword.Slice(first * n, n), message.Slice(first * k, k), default);
            }

            Span<bool> data = message.Erased.Span[..header.Message.DataSymbols];
            turboFailures += data.Contains(true) ? 1 : 0;
            header.Message.Parity.Repair(message.Values.Span, message.Erased.Span);
            filesLost += data.Contains(true) ? 1 : 0;
        }

        return (turboFailures, filesLost);
    }
}
