namespace TurboCoupling.Tests;

/// <summary>Measures a table in docs/validation.md. It takes minutes, so it runs only when asked for.</summary>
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
        StripeHeader header = Sample.HeaderOf(Sample.Packets(file)[0]);
        StripeCode code = StripeCode.TryDraw(header, null);
        int turboFailures = 0, filesLost = 0;
        var repair = new ErasureRepair(default);
        for (int seed = 0; seed < Seeds; seed++)
        {
            uint[][] packets = Sample.FirstStripe(Sample.Lose(file, epsilon, seed)).IntactSymbols();
            Symbols message = repair.DecodeFrames(code, packets, code.Frames).Value;
            Span<bool> data = message.Erased.Span[..header.Message.DataSymbols];
            turboFailures += data.Contains(true) ? 1 : 0;
            header.Message.Parity.Repair(message.Values.Span, message.Erased.Span);
            filesLost += data.Contains(true) ? 1 : 0;
        }

        return (turboFailures, filesLost);
    }
}
