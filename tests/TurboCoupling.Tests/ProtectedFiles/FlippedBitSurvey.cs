namespace TurboCoupling.Tests;

/// <summary>Measures the table in docs/protected-files.md. It takes minutes, so it runs only when asked for.</summary>
[Trait("Category", "Survey")]
public sealed class FlippedBitSurvey(ITestOutputHelper output)
{
    [Theory(Explicit = true)]
    [InlineData(0.5, 0, 0.05, 100, 0)]
    [InlineData(0.5, 0.2, 0.02, 100, 0)]
    [InlineData(0.5, 0, 0.09, 10, 0)]
    [InlineData(0.5, 0, 0.097, 10, 10)]
    [InlineData(0.9, 0, 0.006, 10, 0)]
    [InlineData(0.9, 0, 0.007, 10, 10)]
    public void A_megabyte(double rate, double loss, double crossover, int seeds, int mostLost)
    {
        byte[] content = Sample.Content(1_000_000), file = Sample.Protect(content, Sample.AtRate(rate));

        int lost = Enumerable.Range(0, seeds).Count(seed =>
            !Sample.Salvage(Sample.Flip(Sample.Lose(file, loss, seed), crossover, seed))
                .Content.SequenceEqual(content));

        output.WriteLine($"Rate {rate}, loss {loss}, crossover {crossover}: {lost} of {seeds} lost");
        lost.Should().BeLessThanOrEqualTo(mostLost);
    }
}
