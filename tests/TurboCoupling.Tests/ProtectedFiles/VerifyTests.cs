namespace TurboCoupling.Tests;

public sealed class VerifyTests
{
    private static readonly byte[] Content = Sample.Content(100_000), File = Sample.Protect(Content);

    [Fact]
    public void It_tells_whole_from_repairable_and_lost()
    {
        Sample.Verify(File).Should().BeEquivalentTo(new { Condition = FileCondition.Whole, WrittenBytes = 0 });
        Sample.Verify(File[..^1]).Condition.Should().Be(FileCondition.Repairable);
        Sample.Verify([.. File, 0]).Condition.Should().Be(FileCondition.Repairable);
        Sample.Verify(Sample.Flip(File, 0.05)).Condition.Should().Be(FileCondition.Repairable);
        Sample.Verify(Sample.Lose(File, 0.7))
            .Should().BeEquivalentTo(new { Condition = FileCondition.Lost, Margin = 0 });
        Sample.Salvage(File).Report.Margin.Should().BeNull();
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0.3, 0)]
    [InlineData(0, 0.0001)]
    [InlineData(0.1, 0.03)]
    public void The_margin_is_what_may_still_be_lost(double loss, double crossover)
    {
        byte[] file = Sample.Lose(File, loss);
        file = crossover > 0 ? Sample.Flip(file, crossover) : file;
        List<byte[]> packets = Sample.Packets(file);
        int[] rank = new Rng(1).Permutation(packets.Count);
        byte[] Without(double share) => Sample.Join(packets.Where((_, i) => rank[i] >= share * rank.Length));

        double margin = Sample.Verify(file).Margin.Value;

        Without(margin - 0.05).ShouldRestore(Content);
        Sample.Salvage(Without(margin + 0.05)).Report.IsComplete.Should().BeFalse();
    }

    [Fact]
    public void The_weakest_stripe_decides()
    {
        byte[] file = Sample.Protect(Content, stripeLength: 25_000);

        double whole = Sample.Verify(file).Margin.Value, holed = Sample.Verify(file[(file.Length / 10)..]).Margin.Value;

        // A tenth of the file is 40% of one stripe.
        holed.Should().BeApproximately(1 - ((1 - whole) / 0.6), 0.02);
    }
}
