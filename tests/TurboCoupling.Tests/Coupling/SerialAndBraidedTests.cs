namespace TurboCoupling.Tests;

public class SerialAndBraidedTests
{
    public static TheoryData<Scheme> Schemes => [Scheme.ScScc, Scheme.ScBcc, Scheme.HscBcc];

    // The polynomials are the authors', with bit i for Dⁱ. HSC-BCC's side input is theirs a step later.
    [Theory]
    [InlineData(Scheme.ScBcc, 0b001, 0b101, 0)]
    [InlineData(Scheme.HscBcc, 0b110, 0b101, 1)]
    public void The_parity_of_a_braided_code_is_its_formula(Scheme scheme, int sideTaps, int mainTaps, int lead)
    {
        var code = new CoupledCode(Ensemble.Create(scheme), blockLength: 50, chainLength: 3, tails: false);
        var graph = new PlainGraph(code);
        byte[] information = Bit.Random((int)code.InformationLength), values = graph.Values(information);
        code.Encode(information).Should().Equal(graph.Sent.Select(bit => values[bit]));
        foreach ((_, int[] inputs, int[] parities) in graph.Blocks.SelectMany(block => block))
        {
            int Product(int[] bits, int slot, int taps, int step) => Enumerable.Range(0, 3)
                .Where(delay => ((taps >> delay) & 1) == 1 && delay <= step)
                .Sum(delay => values[bits[(2 * (step - delay)) + slot]]);
            int Check(int step) => Product(inputs, 0, sideTaps, step + lead) + Product(inputs, 1, mainTaps, step)
                + Product(parities, 1, 0b111, step);

            Enumerable.Range(0, code.BlockLength).Select(Check).Should().OnlyContain(sum => sum % 2 == 0);
        }
    }

    [Theory]
    [InlineData(2, false)]
    [InlineData(3, true)]
    [InlineData(6, false)]
    public void A_half_step_reads_the_bits_and_parities_of_its_delay(int delay, bool isLifted)
    {
        Interleaver interleaver = isLifted ? Interleaver.SRandom.Lifted() : Interleaver.Random;
        var graph = new PlainGraph(new CoupledCode(Ensemble.HscBcc(delay), 320, 8, interleaver, tails: false));
        PlainGraph.Steps[] steps = [.. graph.Blocks.SelectMany(block => block)];
        int[][] halves = [.. graph.Information.SelectMany(bits => bits.Chunk(160))];
        for (int tau = delay; tau < halves.Length; tau++)
        {
            Slot(steps[tau].Inputs, 1).Order().Should().Equal(halves[tau].Concat(halves[tau - delay + 1]).Order());
            Slot(steps[tau].Inputs, 0).Order().Should().Equal(Slot(steps[tau - delay].Parities, 1));
        }
    }

    [Fact]
    public void An_outer_codeword_is_spread_evenly_over_m_plus_1_inner_encoders()
    {
        var graph = new PlainGraph(new CoupledCode(Ensemble.ScScc(memory: 2), 300, 5, tails: false));
        int[] outer = [.. graph.Blocks[1][0].Inputs, .. graph.Blocks[1][0].Parities];
        int[][] parts = [.. graph.Blocks.Select(block => block[1].Inputs.Where(outer.Contains).ToArray())];

        parts.Select(part => part.Length).Should().Equal(0, 200, 200, 200, 0, 0, 0);
        parts.SelectMany(part => part).Order().Should().Equal(outer.Order());
        graph.Sent.Should().NotIntersectWith(graph.Blocks[1][0].Parities);
    }

    [Fact]
    public void Each_braided_encoder_reads_the_others_parity_from_the_m_blocks_before()
    {
        var graph = new PlainGraph(new CoupledCode(Ensemble.ScBcc(memory: 2), 300, 5, tails: false));
        int[] Counts(int slot, int[] bits) =>
            [.. graph.Blocks.Select(block => Slot(block[0].Inputs, slot).Count(bits.Contains))];

        Counts(0, graph.Information[1]).Should().Equal(0, 100, 100, 100, 0, 0, 0);
        Counts(1, graph.Blocks[1][1].Parities).Should().Equal(0, 0, 150, 150, 0, 0, 0);
    }

    // From Wu, Yang, Qiu, Han and Yuan, "Half Spatially Coupled Turbo-Like Codes".
    [Theory]
    [InlineData(1.0 / 3, 0.6661)]
    [InlineData(0.5, 0.4993)]
    [InlineData(0.8, 0.1997)]
    [InlineData(0.9, 0.0990)]
    public void Half_coupled_thresholds_are_their_authors(double rate, double expected) =>
        DensityEvolution.Threshold(Ensemble.HscBcc().WithRate(rate), new() { Tolerance = 5e-5 })
            .Should().BeApproximately(expected, 2e-4);

    [Theory]
    [InlineData(Scheme.ScScc, "1100", 0.1)]
    [InlineData(Scheme.ScBcc, "", 0)]
    [InlineData(Scheme.ScBcc, "10,1000", 0.2)]
    [InlineData(Scheme.HscBcc, "11000", 0.1)]
    public void A_real_code_stalls_at_the_threshold_of_its_window(Scheme scheme, string mask, double shortening)
    {
        Ensemble ensemble = Ensemble.Create(scheme).WithShortening(shortening).WithRho(0.5);
        ensemble = mask.Length == 0 ? ensemble : ensemble.WithPuncturing(PuncturingMask.Parse(mask));
        double threshold =
            DensityEvolution.Threshold(ensemble, new() { ChainLength = 8, Window = 5, Tolerance = 5e-4 });
        var code = new CoupledCode(ensemble, blockLength: 30_000, chainLength: 8);
        byte[] codeword = code.Encode(Bit.Random((int)code.InformationLength));
        double Left(double epsilon)
        {
            byte[] received = new ErasureChannel(epsilon).Transmit(codeword);
            byte[] decoded = new byte[code.InformationLength];
            new ErasureDecoder(code, new() { Window = 5 }).Decode(received, decoded);
            return decoded.AsSpan().Count(Bit.Erased) / (double)decoded.Length;
        }

        Left(threshold - 0.01).Should().BeLessThan(1e-4);
        Left(threshold + 0.01).Should().BeGreaterThan(0.02);
    }

    [Fact]
    public void A_mask_that_sends_everything_has_the_transfer_function_of_no_puncturing()
    {
        double[][] Apply(string mask)
        {
            double[][] streams = [[0.1, 0.5, 0.02, 0.9, 0.3], [0.4, 0.1, 0.6, 0.05, 0], [1, 0.7, 0.5, 0.2, 0.9]];
            var transfer = new TwoInputTransfer(RscCode.HalfBraided, mask, rho: 1);
            transfer.Apply(streams[0], streams[1], streams[2], epsilon: 0.6);
            return [streams[0], streams[1], [.. streams[2].Select(value => value * transfer.ParityUnit(0.6))]];
        }

        Apply("111").SelectMany(row => row).Should()
            .Equal(Apply(null).SelectMany(row => row), (left, right) => Math.Abs(left - right) < 1e-9);
    }

    [Theory]
    [MemberData(nameof(Schemes))]
    public void What_they_lack_is_refused_by_name(Scheme scheme)
    {
        var ensemble = Ensemble.Create(scheme);
        Func<object>[] calls =
        [
            () => ErrorFloor.Search(new CoupledCode(ensemble, 100)),
            () => DensityEvolution.AwgnThreshold(ensemble),
            () => new CoupledCode(ensemble, 512, interleaver: Interleaver.Qpp.Lifted()),
            () => ProtectedFile.Encode(new MemoryStream([1]), Stream.Null, new() { Ensemble = ensemble }),
            () => scheme == Scheme.ScScc ? ensemble.WithPuncturing(new("10", "01")) : ensemble.WithCode(RscCode.Lte),
        ];

        calls.Should().AllSatisfy(
            call => call.Should().Throw<ArgumentException>().WithMessage($"*{ensemble.Construction.Name}*"));
    }

    private static IEnumerable<int> Slot(int[] bits, int slot) => bits.Where((_, i) => i % 2 == slot);
}
