namespace TurboCoupling.Tests;

public class TrappingSetTests
{
    private static readonly Ensemble Shared = Ensemble.Pic(0.5, memory: 2).WithPuncturing(new("1100"));

    [Fact]
    [Trait("Category", "Slow")]
    public void A_soft_window_loses_about_as_many_frames_as_are_predicted()
    {
        const int Window = 4, Frames = 400;
        const double EbN0 = 1;
        var options = new SimulationOptions
        {
            Channel = ChannelKind.Awgn,
            Decoder = new() { Window = Window },
            FixedCode = true,
            Frames = Frames,
            FrameErrors = 0,
        };
        double predicted = 0, lost = 0;
        for (int seed = 100; seed < 104; seed++)
        {
            var code = new CoupledCode(Shared, 1152, 100, Interleaver.Random.Lifted(), seed);
            predicted += Frames * Search(code, Window).At(ChannelKind.Awgn, EbN0).Fer;
            lost += new Simulator(code, options).Run([EbN0])[0].FrameErrors;
        }

        lost.Should().BeInRange(predicted / 4, predicted * 4);
    }

    [Fact]
    public void They_trap_only_a_soft_decoder_in_a_window()
    {
        var code = new CoupledCode(Shared, 576, 20, Interleaver.SRandom.Lifted());
        ErrorFloor inWindow = Search(code, window: 6);

        inWindow.IsMostlyTrapped(ChannelKind.Awgn, 1.5).Should().BeTrue();
        inWindow.IsMostlyTrapped(ChannelKind.Bec, 0.5).Should().BeFalse();
        Search(code, window: null).IsMostlyTrapped(ChannelKind.Awgn, 1.5).Should().BeFalse();
    }

    [Fact]
    public void A_floor_whose_trapping_sets_are_not_sought_is_refused()
    {
        var repeated = new CoupledCode(Ensemble.GscPcc(0.5).WithRate(0.5), 256, 10);
        ErrorFloor inWindow = Search(repeated, window: 4);

        inWindow.Invoking(floor => floor.At(ChannelKind.Awgn, 2)).Should().Throw<ArgumentException>()
            .WithMessage("*GSC-PCC in a window on AWGN*");
        inWindow.At(ChannelKind.Bec, 0.4).Ber.Should().BeInRange(1e-100, 1e-3);
        Search(repeated, window: null).At(ChannelKind.Awgn, 2).Ber.Should().BeInRange(1e-100, 1e-3);
    }

    [Fact]
    public void Rotating_rows_removes_the_light_cycles_that_brute_force_counts()
    {
        var code = new CoupledCode(Shared, 4096, 20, Interleaver.Random.Lifted());
        var rotator = new RowRotator(code.Graph, WordChannel.Of(ChannelKind.Awgn, 0.5, code.Rate));

        rotator.BreakCycles(CancellationToken.None);

        CodeGraph rotated = code.Graph.WithInputs(rotator.Inputs);
        LiftingTests.MovesRows(rotated).Should().BeTrue();
        rotated.Inputs(0).ToArray().Should().Equal(code.Graph.Inputs(0).ToArray());
        rotated.Inputs(1).ToArray().Order().Should().Equal(code.Graph.Inputs(1).ToArray().Order());
        ShortCycles(rotated).Should().BeLessThan(ShortCycles(code.Graph) / 5);
    }

    private static ErrorFloor Search(CoupledCode code, int? window) =>
        ErrorFloor.Search(code, window, effort: 0.02, null, CancellationToken.None);

    /// <summary>The closed walks over four own bits whose events each span at most three periods of 5/7.</summary>
    private static int ShortCycles(CodeGraph graph)
    {
        int[][] inputs = [graph.Inputs(0).ToArray(), graph.Inputs(1).ToArray()];
        ILookup<int, int>[] partners = Array.ConvertAll(inputs, bits => (
            from step in Enumerable.Range(0, bits.Length)
            from apart in (int[])[-9, -6, -3, 3, 6, 9]
            where (uint)(step + apart) < bits.Length && bits[step + apart] < graph.Shape.Information
            select (Bit: bits[step], Partner: bits[step + apart])).ToLookup(pair => pair.Bit, pair => pair.Partner));
        return (from a in Enumerable.Range(0, graph.Shape.Information)
                from b in partners[0][a]
                from c in partners[1][b]
                from d in partners[0][c]
                where partners[1][d].Contains(a)
                select a).Count();
    }
}
