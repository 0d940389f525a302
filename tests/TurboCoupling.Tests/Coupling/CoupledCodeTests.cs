using System.Globalization;

namespace TurboCoupling.Tests;

public class CoupledCodeTests
{
    [Fact]
    public void The_LTE_code_gives_the_standards_three_streams()
    {
        var rows = ReferenceData.Rows("lte-turbo-encoder-vectors.csv");
        rows.Should().HaveCount(4);
        foreach (var row in rows)
        {
            Ensemble lte = Ensemble.Turbo().WithCode(RscCode.Lte);
            var code = new CoupledCode(lte, row["input"].Length, interleaver: Interleaver.Qpp);

            code.Encode(ReferenceData.Bits(row["input"]))
                .Should().Equal(ReferenceData.Bits(row["d0"] + row["d1"] + row["d2"]));
        }
    }

    [Fact]
    public void The_papers_first_example_has_27250_bits()
    {
        var code = new CoupledCode(Ensemble.Ppc(0.25), blockLength: 1000, chainLength: 10, tails: false);

        (code.InformationLength, code.CodewordLength).Should().Be((7250, 27250));
        (code.BlockCodewordLength(0), code.BlockCodewordLength(9), code.BlockInformationLength(9))
            .Should().Be((2750, 2500, 500));
    }

    [Theory]
    [InlineData(Scheme.Pic, 0.25, 1)]
    [InlineData(Scheme.Pic, 0.5, 3)]
    [InlineData(Scheme.Ppc, 0.25, 4)]
    [InlineData(Scheme.Ppc, 0.75, 1)]
    [InlineData(Scheme.Ppc, 0.75, 5)]
    public void Lengths_follow_the_papers_formulas(Scheme scheme, double lambda, int m)
    {
        const int K = 1200, L = 12;
        Ensemble ensemble = scheme == Scheme.Pic ? Ensemble.Pic(lambda, m) : Ensemble.Ppc(lambda, m);
        var code = new CoupledCode(ensemble, K, L, tails: false);
        double d = lambda * K;
        double padding = scheme == Scheme.Pic
            ? d * (m + 1) / 2
            : Enumerable.Range(1, m).Sum(j => Math.Min(j * d / m, K - d));

        code.InformationLength.Should().Be((long)((L * (K - d)) - padding));
        code.CodewordLength.Should().Be((long)((L * ((3 * K) - d)) - padding));
    }

    [Fact]
    public void Shares_are_rounded_to_whole_bits_and_tails_count_in_the_rate()
    {
        var code = new CoupledCode(Ensemble.Pic(0.39, memory: 7).WithRho(0.5), blockLength: 1000, chainLength: 14);

        code.Lambda.Should().Be(7 * 56 / 1000.0);
        code.Rate.Should().Be(code.InformationLength / (code.InformationLength + (14.0 * (1000 + 8))));
    }

    [Theory]
    [InlineData(Scheme.Pic)]
    [InlineData(Scheme.GscPcc)]
    public void Parallel_streaming_and_many_frame_encoders_agree(Scheme scheme)
    {
        var code = new CoupledCode(Ensemble.Create(scheme, 0.3, memory: 3).WithRate(0.5), 20_001, chainLength: 31);
        byte[] information = Bit.Random((int)code.InformationLength), streamed = new byte[code.CodewordLength];
        ushort[] lanes = new ushort[code.CodewordLength];
        var encoder = new StreamingEncoder(code);

        for (int block = 0, written = 0; block < code.BlockCount; block++)
        {
            written += encoder.Push(information.AsSpan(code.Layout.InformationRange(block)), streamed.AsSpan(written));
        }

        ushort[] frames = [.. information.Select(bit => (ushort)((bit << 9) | 1))];
        new ChainEncoder<ushort>(code.Layout).Encode(frames, lanes, 0, code.BlockCount);

        code.Encode(information).AsSpan().SequenceEqual(streamed).Should().BeTrue();
        lanes.Select(word => (byte)(word >> 9)).SequenceEqual(streamed).Should().BeTrue();
        encoder.NextBlock.Should().Be(0);
    }

    [Fact]
    public void Encoders_refuse_to_overwrite_their_input()
    {
        var code = new CoupledCode(Ensemble.Turbo(), blockLength: 40);
        byte[] buffer = new byte[code.CodewordLength];

        code.Invoking(c => c.Encode(buffer.AsSpan(5, 40), buffer))
            .Should().Throw<ArgumentException>().WithMessage("*overlap*");
        new StreamingEncoder(code).Invoking(encoder => encoder.Push(buffer.AsSpan(5, 40), buffer))
            .Should().Throw<ArgumentException>().WithMessage("*overlap*");
    }

    [Fact]
    public void Encoders_allocate_nothing_once_warm()
    {
        var code = new CoupledCode(Ensemble.Ppc(0.3).WithRate(0.5), blockLength: 100, chainLength: 4);
        byte[] information = Bit.Random((int)code.InformationLength), codeword = code.Encode(information);
        var encoder = new StreamingEncoder(code);
        long before = GC.GetAllocatedBytesForCurrentThread();

        code.Encode(information, codeword);
        encoder.Push(information.AsSpan(0, code.BlockInformationLength(0)), codeword);

        (GC.GetAllocatedBytesForCurrentThread() - before).Should().Be(0);
    }

    [Fact]
    public void A_very_long_chain_costs_no_memory_and_is_refused_in_one_piece()
    {
        var code = new CoupledCode(Ensemble.Pic(0.25), chainLength: 1_000_000_000);

        code.InformationLength.Should().Be((1_000_000_000L * 4608) - 1536);
        code.Invoking(c => c.Encode([]))
            .Should().Throw<ArgumentOutOfRangeException>().WithMessage("*1000000000*at most*");
    }

    [Fact]
    public void Bad_values_are_named_whatever_the_culture()
    {
        (Func<object> Make, string Message)[] cases =
        [
            (() => Ensemble.Pic(0.75), "*0 to 0.5, not 0.75*"),
            (() => Ensemble.Pic(double.NaN), "*not NaN*"),
            (() => Ensemble.Ppc(1), "*below 1, not 1*"),
            (() => Ensemble.Pic(0.25, memory: 0), "*memory*not 0*"),
            (() => Ensemble.Pic(0.25).WithRate(0.25), "Rate 0.25 is below 0.272727*"),
            (() => Ensemble.Pic(0.25).WithShortening(0.6), "*0 to 0.5*not 0.6*"),
            (() => Ensemble.Pic(0.25).WithSplit(0.1), "*0.1 needs PPC*"),
            (() => new CoupledCode(Ensemble.Pic(0.25, memory: 3), chainLength: 5), "*2m*from 6*not 5*"),
            (() => new CoupledCode(Ensemble.Pic(0.25, memory: 50), blockLength: 40), "K = 40 is too short*"),
            (() => new CoupledCode(Ensemble.Turbo(), blockLength: int.MaxValue), "*4194304, not 2147483647*"),
            (() => new CoupledCode(Ensemble.Turbo(), blockLength: 2).Encode([0, 2]), "*index 1 holds 2*"),
        ];
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };

        foreach (var (make, message) in cases)
        {
            make.Should().Throw<ArgumentException>().WithMessage(message);
        }
    }
}
