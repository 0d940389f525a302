namespace TurboCoupling.Tests;

public class InterleaverTests
{
    [Fact]
    public void Every_LTE_length_gives_a_permutation()
    {
        LteQpp.Table.Should().HaveCount(188);
        LteQpp.Table.Should().OnlyContain(row => IsPermutation(Interleaver.Qpp.Draw(row.K, 0), row.K));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(41)]
    [InlineData(1000)]
    [InlineData(6144)]
    public void Random_kinds_suit_any_length_and_s_random_is_spread(int length)
    {
        int[] spread = Interleaver.SRandom.Draw(length, seed: 5);
        int s = (int)Math.Sqrt(length / 2) - 2;

        IsPermutation(Interleaver.Random.Draw(length, seed: 5), length).Should().BeTrue();
        IsPermutation(spread, length).Should().BeTrue();
        Enumerable.Range(0, length)
            .Where(i => spread.Skip(i + 1).Take(s).Any(other => Math.Abs(other - spread[i]) <= s))
            .Should().BeEmpty();
    }

    [Fact]
    public void Refuses_what_is_no_permutation_or_does_not_fit()
    {
        FluentActions.Invoking(() => Interleaver.FromIndices([0, 2, 2]))
            .Should().Throw<ArgumentException>().WithMessage("Index 2 at position 2*");
        FluentActions.Invoking(() => Interleaver.FromIndices([1, 2, 3]))
            .Should().Throw<ArgumentException>().WithMessage("Index 3 at position 2*");
        FluentActions.Invoking(() => new CoupledCode(Ensemble.Turbo(), 4, interleaver: Interleaver.FromIndices([1, 0])))
            .Should().Throw<ArgumentException>().WithMessage("K is 4*2 indices*");
        FluentActions.Invoking(() => new CoupledCode(Ensemble.Turbo(), 1000, interleaver: Interleaver.Qpp))
            .Should().Throw<ArgumentException>().WithMessage("*1000*nearest being 992*");
    }

    private static bool IsPermutation(int[] values, int length) =>
        values.Order().SequenceEqual(Enumerable.Range(0, length));
}
