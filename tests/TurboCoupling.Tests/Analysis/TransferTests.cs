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
        const int Steps = 200_000;
        const double P = 0.35, Q = 0.62;
        var code = RscCode.Parse(name);
        var rng = new Rng(1);
        int[] erased = new int[Steps], forward = new int[Steps + 1];
        int[] branches = [.. Enumerable.Range(0, 2 * code.StateCount)];
        forward[0] = 1;
        for (int t = 0; t < Steps; t++)
        {
            erased[t] = (rng.NextDouble() < P ? 2 : 0) | (rng.NextDouble() < Q ? 1 : 0);
            foreach (int branch in branches)
            {
                int possible = (code.Label(branch) & ~erased[t]) == 0 ? (forward[t] >> (branch >> 1)) & 1 : 0;
                forward[t + 1] |= possible << (branch % code.StateCount);
            }
        }

        int inputs = 0, parities = 0;
        for (int t = Steps - 1, backward = 1; t >= 0; t--)
        {
            int earlier = 0, unknown = 0;
            foreach (int branch in branches.AsSpan())
            {
                int label = code.Label(branch), ends = (backward >> (branch % code.StateCount)) & 1;
                earlier |= (label & ~erased[t]) == 0 ? ends << (branch >> 1) : 0;
                if ((ends & (forward[t] >> (branch >> 1))) == 1)
                {
                    unknown |= (label & 1 & ~erased[t]) == 0 ? label & 2 : 0;
                    unknown |= (label & 2 & ~erased[t]) == 0 ? label & 1 : 0;
                }
            }

            (backward, inputs, parities) = (earlier, inputs + (unknown >> 1), parities + (unknown & 1));
        }

        var (input, parity) = DensityEvolution.Transfer(code, P, Q);
        input.Should().BeApproximately((double)inputs / Steps, 0.015);
        parity.Should().BeApproximately((double)parities / Steps, 0.015);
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
}
