namespace TurboCoupling.Tests;

/// <summary>Seeded runs of the real simulator, against the rates of all their frames together.</summary>
public class CoverageTests
{
    private static readonly SimulationOptions OneThread = new() { Threads = 1 };

    [Fact]
    public void Intervals_cover_the_truth_where_frames_share_a_draw()
    {
        ErrorCounts[] runs = Seeds(100, seed => new(Ensemble.Turbo().WithRate(0.5), 200, seed: seed), 0.3, 5000);
        ErrorCounts all = Sum(runs);

        runs.Count(run => Covers(run.Fer, all.Fer)).Should().BeInRange(90, 99);
        runs.Count(run => Covers(run.Ber, all.Ber)).Should().BeInRange(90, 99);
        runs.Count(run => Covers((run with { Draws = null }).Fer, all.Fer)).Should().BeLessThan(85);
    }

    [Fact]
    public void At_the_foot_of_a_waterfall_an_interval_covers_the_truth_or_is_marked()
    {
        ErrorCounts[] runs = Seeds(50, seed => new(Ensemble.Ppc(0.33).WithRate(0.5), 500, 8, seed: seed), 0.43, 160);
        ErrorCounts all = Sum(runs);

        all.StalledFrames.Should().BeInRange(3, 40);
        runs.Count(run => !run.BerSettled || Covers(run.Ber, all.Ber)).Should().BeGreaterThanOrEqualTo(45);
        runs.Count(run => Covers((run with { Forecast = null }).Ber, all.Ber)).Should().BeLessThan(35);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Points_on_the_floor_are_settled_and_tight()
    {
        ErrorCounts[] runs = Seeds(30, seed => new(Ensemble.Pic(0.25), 512, 20, seed: seed), 0.65, 200);
        ErrorCounts all = Sum(runs);

        runs.Should().OnlyContain(run => run.BerSettled && run.Ber.High < 2 * run.Ber.Low);
        runs.Count(run => Covers(run.Ber, all.Ber)).Should().BeGreaterThanOrEqualTo(27);
    }

    private static ErrorCounts[] Seeds(int seeds, Func<int, CoupledCode> code, double epsilon, int frames) =>
    [
        .. Enumerable.Range(1, seeds).Select(seed =>
            new Simulator(code(seed), OneThread with { Frames = frames, FrameErrors = 0 }).Run([epsilon])[0]),
    ];

    private static ErrorCounts Sum(ErrorCounts[] runs) => runs.Aggregate((a, b) => a.Add(b));

    private static bool Covers(ErrorRate rate, ErrorRate truth) => rate.Low <= truth.Value && truth.Value <= rate.High;
}
