using CsCheck;

namespace TurboCoupling.Tests;

public class TransferTests
{
    public static TheoryData<string> Codes => ["2/3", "5/7", "7/5", "7/6", "3/5", "15/13", "17/11", "23/35", "37/21"];

    [Fact]
    public void The_papers_code_has_the_known_values()
    {
        var (input, parity) = DensityEvolution.Transfer(RscCode.Paper, 0.5, 0.5);
        input.Should().BeApproximately(0.511834319526627, 1e-14);
        parity.Should().BeApproximately(0.488165680473373, 1e-14);
    }

    [Theory]
    [InlineData("2/3")]
    [InlineData("3/5")]
    [InlineData("7/11")]
    public void Accumulators_follow_their_closed_form_with_or_without_a_common_factor(string code) =>
        Gen.Select(Gen.Double[0, 0.999], Gen.Double[0, 0.999]).Sample((p, q) =>
        {
            double known = (1 - q) / (1 - (q * (1 - p)));
            DensityEvolution.Transfer(RscCode.Parse(code), p, q).Input
                .Should().BeApproximately(1 - (known * known), 1e-12);
        }, seed: "0000000000a1", iter: 50, threads: 1);

    [Theory]
    [MemberData(nameof(Codes))]
    public void A_long_trellis_leaves_as_much_erased(string name)
    {
        const double P = 0.35, Q = 0.62;
        var code = RscCode.Parse(name);
        var counted = LongTrellis(code, "1", P, Q, revealed: 0);
        var (input, parity) = DensityEvolution.Transfer(code, P, Q);
        input.Should().BeApproximately(counted.Input, 0.015);
        parity.Should().BeApproximately(counted.Parity / Q, 0.015);
    }

    [Theory]
    [InlineData("5/7", "1000", 0.15, 0)]
    [InlineData("5/7", "100000000000", 0.005, 0)]
    [InlineData("5/7", "100000000000", 0.1, 0.1)]
    [InlineData("7/5", "1000", 0.01, 0)]
    [InlineData("7/6", "0", 0.01, 0)]
    [InlineData("3/5", "10", 0.2, 0)]
    [InlineData("15/13", "1101000", 0.3, 0.2)]
    [InlineData("23/35", "1111111100000000000000000100000000110000", 0.1, 0)]
    public void A_long_masked_trellis_leaves_as_much_erased(string name, string mask, double p, double revealed)
    {
        const double Epsilon = 0.4;
        var code = RscCode.Parse(name);
        var counted = LongTrellis(code, mask, p, Epsilon, revealed);
        double[] input = [p], parity = [revealed];
        new MaskedTransfer(code, mask, allowedError: 0).Apply(input, parity, Epsilon);
        input[0].Should().BeApproximately(counted.Input, 0.02);
        parity[0].Should().BeApproximately(counted.Parity, 0.02);
    }

    [Theory]
    [InlineData("5/7", 1)]
    [InlineData("7/6", 3)]
    [InlineData("15/13", 64)]
    public void A_mask_of_ones_gives_the_unpunctured_function(string name, int period)
    {
        var code = RscCode.Parse(name);
        var value = new PeriodicTransferFunction(code, new string('1', period)).At(0.7, [(0.25, 0)])[0];
        var (input, parity) = DensityEvolution.Transfer(code, 0.2, 0.7);
        value[0].Should().BeApproximately(input, 1e-11);
        value[1].Should().BeApproximately(0.7 * parity, 1e-11);
    }

    [Theory]
    [InlineData("5/7", "10")]
    [InlineData("5/7", "100000000000")]
    [InlineData("15/13", "1100000000000000")]
    public void The_masked_table_follows_the_exact_function_into_the_corners(string name, string mask)
    {
        var code = RscCode.Parse(name);
        var (exact, table) = (new PeriodicTransferFunction(code, mask), new MaskedTransfer(code, mask, 0));
        var rng = new Rng(4);
        for (int i = 0; i < 90; i++)
        {
            double epsilon = rng.NextDouble(), revealed = i % 4 == 0 ? 0 : Math.Pow(0.03, i % 3) * rng.NextDouble();
            double known = revealed + (i % 2 * (1 - epsilon) * PuncturingMask.Share(mask));
            double p = Math.Clamp(known * (0.5 + rng.NextDouble()), 1e-6, 0.999);
            var value = exact.At(epsilon, [(TransferFunction.Odds(p), revealed)])[0];
            table.Apply(new Span<double>(ref p), new Span<double>(ref revealed), epsilon);
            p.Should().BeApproximately(value[0], 1e-7);
            revealed.Should().BeApproximately(value[1], 1e-7);
        }
    }

    [Theory]
    [MemberData(nameof(Codes))]
    public void The_table_follows_the_exact_function_into_the_corners(string name)
    {
        var code = RscCode.Parse(name);
        var rng = new Rng(2);
        for (int i = 0; i < 60; i++)
        {
            // Near p + q = 1 the functions are steepest.
            double p = Math.Pow(0.1, i % 6) * rng.NextDouble(), q = 1 - Math.Min(1, p * (0.5 + rng.NextDouble()));
            var exact = DensityEvolution.Transfer(code, p, q);
            TransferTable.For(code).Apply(new Span<double>(ref p), new Span<double>(ref q));
            p.Should().BeApproximately(exact.Input, 2e-7);
            q.Should().BeApproximately(exact.Parity, 2e-7);
        }
    }

    [Theory]
    [InlineData(0, 0, 0)]
    [InlineData(0, 1, 0)]
    [InlineData(1, 1, 1)]
    [InlineData(0.5, 1, 1)]
    public void The_ends_of_the_range_are_ordinary_input(double p, double q, double expected) =>
        DensityEvolution.Transfer(RscCode.Lte, p, q).Input.Should().BeApproximately(expected, 1e-12);

    // Decodes one random pattern between two known states. A parity bit counts if the channel does not supply it.
    private static (double Input, double Parity) LongTrellis(
        RscCode code, string mask, double p, double epsilon, double revealed)
    {
        const int Steps = 200_000;
        var rng = new Rng(1);
        int[] erased = new int[Steps], lost = new int[Steps], forward = new int[Steps + 1];
        forward[0] = 1;
        for (int t = 0; t < Steps; t++)
        {
            lost[t] = mask[t % mask.Length] == '0' || rng.NextDouble() < epsilon ? 1 : 0;
            erased[t] = (rng.NextDouble() < p ? 2 : 0) | (rng.NextDouble() < revealed ? 0 : lost[t]);
            forward[t + 1] = PlainTransfer.Next(code, forward[t], erased[t], forward: true);
        }

        double inputs = 0, parities = 0;
        for (int t = Steps - 1, backward = 1; t >= 0; t--)
        {
            int unknown = PlainTransfer.Unknown(code, forward[t], erased[t], backward);
            (inputs, parities) = (inputs + (unknown >> 1), parities + (unknown & lost[t]));
            backward = PlainTransfer.Next(code, backward, erased[t], forward: false);
        }

        return (inputs / Steps, parities / Steps);
    }
}
