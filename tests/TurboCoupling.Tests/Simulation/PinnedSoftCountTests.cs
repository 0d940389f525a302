namespace TurboCoupling.Tests;

/// <summary>
/// Saved results are resumed and merged on the promise that these counts repeat, on every machine. If they change,
/// raise <see cref="Simulator.SoftDecoderRevision"/>.
/// </summary>
[Trait("Category", "Simd")]
public class PinnedSoftCountTests
{
    private static readonly Dictionary<string, (CoupledCode Code, int? Window, double EbN0Db, int Frames)> Runs = new()
    {
        ["LTE"] = (new(Ensemble.Turbo().WithCode(RscCode.Lte), 1024, 1, Interleaver.Qpp), null, 0.1, 8),
        ["short"] = (new(Ensemble.Turbo().WithRate(0.5), 64, 1), null, 1, 32),
        ["PIC"] = (new(Ensemble.Pic(0.39).WithRate(1 / 3.0), 640, 6), 3, 0.3, 2),
        ["lifted"] = (new(Ensemble.Pic(0.5).WithRate(0.5), 640, 6, Interleaver.SRandom.Lifted()), 4, 1, 2),
        ["PPC"] = (new(Ensemble.Ppc(0.3).WithRate(0.5), 640, 4), null, 0.3, 2),
        ["GSC-PCC"] = (new(Ensemble.GscPcc(0.25).WithRate(0.5), 640, 4), 4, 0.7, 2),
    };

    [Theory]
    [InlineData("LTE", SoftAlgorithm.Map, 130, 75)]
    [InlineData("LTE", SoftAlgorithm.MaxLog, 0, 133)]
    [InlineData("short", SoftAlgorithm.Map, 79, 421)]
    [InlineData("short", SoftAlgorithm.MaxLog, 97, 974)]
    [InlineData("PIC", SoftAlgorithm.Map, 6, 261)]
    [InlineData("PIC", SoftAlgorithm.MaxLog, 6, 257)]
    [InlineData("lifted", SoftAlgorithm.Map, 27, 329)]
    [InlineData("PPC", SoftAlgorithm.Map, 133, 265)]
    [InlineData("GSC-PCC", SoftAlgorithm.Map, 132, 507)]
    public void Counts_are_those_of_this_revision(string run, SoftAlgorithm algorithm, long bitErrors, long iterations)
    {
        (CoupledCode code, int? window, double ebN0Db, int frames) = Runs[run];
        var options = new SimulationOptions
        {
            Channel = ChannelKind.Awgn,
            Decoder = new() { Algorithm = algorithm, Window = window },
            Frames = frames,
            FrameErrors = 0,
            Threads = 1,
        };

        ErrorCounts counts = new Simulator(code, options).Run([ebN0Db])[0];

        (Simulator.SoftDecoderRevision, counts.BitErrors, counts.Iterations).Should().Be((3, bitErrors, iterations));
    }
}
