namespace TurboCoupling.Tests;

public class SchemeTests
{
    [Fact]
    public void Each_bit_is_read_as_often_as_its_scheme_says() => Codes.Drawn(200).Parallel().ForAll(150, code =>
    {
        var graph = new PlainGraph(code);
        Ensemble ensemble = code.Ensemble;
        int coupled = (int)Math.Round(code.Lambda * code.BlockLength), own = code.BlockInformationLength(0);
        foreach (int trellis in (int[])[0, 1])
        {
            var readers = graph.Blocks.SelectMany((block, t) => block[trellis].Inputs.Select(bit => (bit, t)))
                .ToLookup(position => position.bit, position => position.t);
            int[][] blocks = [.. graph.Information[0].Select(bit => readers[bit].ToArray())];
            int again = ensemble.Scheme switch { Scheme.Pic => 1, Scheme.GscPcc => ensemble.Repetition - 1, _ => 0 };

            blocks.Sum(at => at.Length).Should().Be(own + (again * coupled), $"{code}");
            blocks.All(at => (at.Length == 1 || at.Length == 1 + again) && at.Max() <= ensemble.Memory)
                .Should().BeTrue();
            (ensemble.ClosingBlocks > 0 || blocks.All(at => at[0] == 0)).Should().BeTrue();
        }
    });

    [Theory]
    [InlineData(1, 0, 1)]
    [InlineData(2, 0.45, 1)]
    [InlineData(4, 0.1875, 3)]
    public void A_spatially_coupled_chain_closes_with_m_blocks_of_parity(int q, double lambda, int m)
    {
        const int K = 1600, L = 7;
        Ensemble ensemble = (q == 1 ? Ensemble.ScPcc(m) : Ensemble.GscPcc(lambda, q, m)).WithRate(0.5);
        var code = new CoupledCode(ensemble, K, L, tails: false);
        int information = (int)Math.Round(K * (1 - ((q - 1) * lambda)));

        (code.ChainLength, code.BlockCount, code.Lambda).Should().Be((L, L + m, lambda));
        (code.InformationLength, code.CodewordLength).Should().Be((L * information, ((2 * L) + m) * information));
        (code.BlockInformationLength(L - 1), code.BlockInformationLength(L)).Should().Be((information, 0));
        new PlainGraph(code).Blocks[m]
            .Select(steps => steps.Inputs.CountBy(bit => (bit - 1) / code.Graph.Shape.OwnBits))
            .Should().AllSatisfy(parts => parts.Select(part => part.Value).Should().AllBeEquivalentTo(K / (m + 1)));
    }

    [Theory]
    [InlineData("10,01", "10", "01")]
    [InlineData("11, 10, 01", "10", "01")]
    [InlineData("11000", "11000", "11000")]
    [InlineData("101,0", "101", "0")]
    public void A_mask_keeps_the_parity_of_its_steps(string text, string upper, string lower)
    {
        const int K = 41;
        var whole = new CoupledCode(Ensemble.Turbo(), K, tails: false);
        var punctured = new CoupledCode(whole.Ensemble.WithPuncturing(PuncturingMask.Parse(text)), K, tails: false);
        byte[] information = Bit.Random(K);
        string[] masks = ["1", upper, lower];

        punctured.Encode(information).Should().Equal(
            whole.Encode(information).Where((_, i) => masks[i / K][i % K % masks[i / K].Length] == '1'));
    }

    [Fact]
    public void Bad_values_are_named()
    {
        (Func<object> Make, string Message)[] cases =
        [
            (() => PuncturingMask.Parse("12"), "*digits 0 and 1*12*"),
            (() => PuncturingMask.Parse("00,0"), "*sends no parity*"),
            (() => PuncturingMask.Parse("10,"), "*period*not 0*"),
            (() => PuncturingMask.Parse("10,10,01"), "*information*all ones*"),
            (() => Ensemble.GscPcc(0.3, repetition: 4), "*q = 4*0 to 0.25, not 0.3*"),
            (() => Ensemble.Create(Scheme.ScPcc, lambda: 0.3), "SC-PCC has no lambda*"),
            (() => Ensemble.Create((Scheme)99), "*no scheme 99*"),
            (() => new CoupledCode(Ensemble.GscPcc(0.01, repetition: 17)), "*q of a real code*16, not 17*"),
            (() => new CoupledCode(Ensemble.ScPcc(memory: 50), blockLength: 40), "K = 40 is too short*"),
            (() => Protect(Ensemble.GscPcc(0.25)), "*protected file*not GSC-PCC*"),
            (() => Protect(Ensemble.Pic(0.5).WithPuncturing(new("10"))), "*protected file*mask*"),
        ];
        foreach (var (make, message) in cases)
        {
            make.Should().Throw<ArgumentException>().WithMessage(message);
        }

        static object Protect(Ensemble ensemble) =>
            ProtectedFile.Encode(new MemoryStream([1]), Stream.Null, new() { Ensemble = ensemble });
    }
}
