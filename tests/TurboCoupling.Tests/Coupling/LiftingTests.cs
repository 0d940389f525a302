namespace TurboCoupling.Tests;

public class LiftingTests
{
    private static readonly Dictionary<string, Ensemble> Ensembles = new()
    {
        ["turbo"] = Ensemble.Turbo().WithRate(0.5),
        ["PIC"] = Ensemble.Pic(0.4, memory: 2).WithShortening(0.1).WithPuncturing(new("101000000")),
        ["PPC"] = Ensemble.Ppc(0.3).WithRate(0.5).WithTermination(Termination.Strong),
        ["SC-PCC"] = Ensemble.ScPcc(2).WithCode(RscCode.Lte),
        ["GSC-PCC"] = Ensemble.GscPcc(0.3, repetition: 3).WithRate(0.5),
    };

    public static TheoryData<string> Schemes => [.. Ensembles.Keys];

    [Theory]
    [MemberData(nameof(Schemes))]
    public void Every_register_moves_its_part_of_a_row_whole(string scheme)
    {
        foreach (Interleaver kind in (Interleaver[])[Interleaver.Random, Interleaver.SRandom, Interleaver.Qpp])
        {
            var code = new CoupledCode(Ensembles[scheme], 1024, 6, kind.Lifted(), seed: 5);

            GraphRules.Check(code.Graph);
            MovesRows(code.Graph).Should().BeTrue($"{kind} is lifted");
            code.Permutation.ToArray().Order().Should().Equal(Enumerable.Range(0, 1024));
            code.Rate.Should().BeApproximately(new CoupledCode(code.Ensemble, 1024, 6).Rate, 0.03);
        }
    }

    [Fact]
    public void The_decoder_finds_the_rows_of_QPP_by_itself_and_none_in_a_random_code()
    {
        int[] lengths = [.. LteTurboCode.BlockLengths.Where(length => length >= 512)];

        lengths.Should().OnlyContain(length => MovesRows(LteTurboCode.Of(length).Graph));
        MovesRows(new CoupledCode(Ensemble.Turbo(), 1024).Graph).Should().BeFalse();
    }

    [Fact]
    public void The_permutation_is_that_of_the_inputs()
    {
        var code = new CoupledCode(Ensembles["PIC"], 480, 6, Interleaver.SRandom.Lifted());
        int[] upper = code.Graph.Inputs(0).ToArray();

        code.Graph.Inputs(1).ToArray().Should().Equal(code.Permutation.ToArray().Select(step => upper[step]));
    }

    [Fact]
    public void A_mask_counts_rows()
    {
        const int Rows = 7;
        var code = new CoupledCode(
            Ensemble.Turbo().WithPuncturing(new("100", "0")), 16 * Rows, 1, Interleaver.Random.Lifted(), tails: false);

        code.Graph.SentParities.ToArray().Select(bit => bit - code.BlockLength)
            .Should().BeEquivalentTo(Enumerable.Range(0, code.BlockLength).Where(step => step % Rows % 3 == 0));
    }

    [Fact]
    public void Spreading_leaves_no_pair_close_in_two_trellises()
    {
        static int ClosePairs(Interleaver kind)
        {
            var chain = new PlainGraph(new CoupledCode(Ensemble.Pic(0.5), 4096, 4, kind.Lifted()));
            return (from steps in chain.Blocks.SelectMany(block => block)
                    from step in Enumerable.Range(0, 4096)
                    from other in Enumerable.Range(1, 4).Select(periods => step + (3 * periods)).Where(at => at < 4096)
                    let pair = (steps.Inputs[step], steps.Inputs[other])
                    where pair.Item1 != PlainGraph.Zero && pair.Item2 != PlainGraph.Zero
                    select pair.Item1 < pair.Item2 ? pair : (pair.Item2, pair.Item1))
                .CountBy(pair => pair).Count(pair => pair.Value > 1);
        }

        ClosePairs(Interleaver.Random).Should().BePositive();
        ClosePairs(Interleaver.SRandom).Should().Be(0);
    }

    [Fact]
    public void Spreading_puts_shortened_rows_evenly_and_away_from_the_parities()
    {
        Ensemble ensemble = Ensemble.Pic(4 / 9.0).WithShortening(1 / 9.0).WithPuncturing(new("101000000"));
        CodeGraph graph = new CoupledCode(ensemble, 16 * 90, 4, Interleaver.SRandom.Lifted()).Graph;

        for (int trellis = 0; trellis < 2; trellis++)
        {
            graph.Inputs(trellis).ToArray().Index().Where(input => input.Item == graph.Shape.Zero)
                .Select(input => input.Index).Should().Equal(Enumerable.Range(0, 160).Select(i => (9 * i) + 6));
        }
    }

    [Theory]
    [InlineData("PIC", "36e11d6fa930540b")]
    [InlineData("PPC", "4f8e180528719e36")]
    [InlineData("GSC-PCC", "28d564548f89bc6a")]
    public void A_seed_draws_the_same_code_in_every_release(string scheme, string digest) =>
        GraphDigest.Of(new CoupledCode(Ensembles[scheme], 1600, 6, Interleaver.SRandom.Lifted(), seed: 7).Graph)[..16]
            .Should().Be(digest);

    [Fact]
    public void What_cannot_be_lifted_is_named()
    {
        Interleaver lifted = Interleaver.Random.Lifted(), given = Interleaver.FromIndices(new Rng(1).Permutation(64));
        (Func<object> Make, string Message)[] cases =
        [
            (() => new CoupledCode(Ensemble.Turbo(), 1000, 1, lifted), "*multiple of 16*992 or 1008*not 1000*"),
            (() => new CoupledCode(Ensemble.Pic(0.1, 3), 64, 6, lifted), "K = 64 is too short*rows of 16*"),
            (() => new CoupledCode(Ensemble.Turbo(), 64, 1, given.Lifted()), "*equal modulo 4*"),
            (() => ProtectedFile.Encode(new MemoryStream([1]), Stream.Null, new() { Interleaver = lifted }),
                "*lifted code*"),
        ];
        foreach (var (make, message) in cases)
        {
            make.Should().Throw<ArgumentException>().WithMessage(message);
        }
    }

    internal static bool MovesRows(CodeGraph graph)
    {
        var lanes = new SoftLanes(Segments: 16, Frames: 1);
        return (from cells in new TotalsMap(graph, lanes).Trellises
                from width in (int[])[4, 8, 16]
                select new TrellisPlan<int>(cells, lanes, width, bitsInRun: 5)).All(plan => plan.StagedSize != 1);
    }
}
