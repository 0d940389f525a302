namespace TurboCoupling.Tests;

/// <summary>Measures a table in docs/validation.md. It takes minutes, so it runs only when asked for.</summary>
[Trait("Category", "Survey")]
public sealed class FlippedBitSurvey(ITestOutputHelper output)
{
    [Theory(Explicit = true)]
    [InlineData(0.5, 0, 0.05, 100)]
    [InlineData(0.5, 0.2, 0.02, 100)]
    [InlineData(0.5, 0, 0.09, 10)]
    [InlineData(0.9, 0, 0.006, 10)]
    public void A_megabyte_within_the_limit_is_restored(double rate, double loss, double crossover, int seeds) =>
        CountLost(rate, loss, crossover, seeds).Should().Be(0);

    [Theory(Explicit = true)]
    [InlineData(0.5, 0.097, 10)]
    [InlineData(0.9, 0.007, 7)]
    public void A_megabyte_beyond_it_is_lost_as_often_as_the_table_says(double rate, double crossover, int lost) =>
        CountLost(rate, loss: 0, crossover, seeds: 10).Should().Be(lost);

    /// <summary>Also checks that each report tells the truth, and that no wrong byte is written.</summary>
    private int CountLost(double rate, double loss, double crossover, int seeds)
    {
        byte[] content = Sample.Content(1_000_000), file = Sample.Protect(content, Sample.AtRate(rate));
        int lost = 0;
        for (int seed = 0; seed < seeds; seed++)
        {
            var (salvaged, report) = Sample.Salvage(Sample.Flip(Sample.Lose(file, loss, seed), crossover, seed));

            report.IsComplete.Should().Be(salvaged.SequenceEqual(content), $"seed {seed}");
            salvaged.Length.Should().Be(content.Length, $"seed {seed}");
            salvaged.Where((value, i) => value != 0 && value != content[i]).Should().BeEmpty($"seed {seed}");
            lost += report.IsComplete ? 0 : 1;
        }

        output.WriteLine($"Rate {rate}, loss {loss}, crossover {crossover}: {lost} of {seeds} lost");
        return lost;
    }
}
