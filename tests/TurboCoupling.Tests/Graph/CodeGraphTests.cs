namespace TurboCoupling.Tests;

public class CodeGraphTests
{
    [Fact]
    public void The_encoder_follows_any_graph() => Codes.Small(200).ForAll(150, code =>
    {
        byte[] information = Bit.Random((int)code.InformationLength, code.Seed);
        code.Encode(information).Should().Equal(new PlainGraph(code).Encode(information), $"{code}");
    });

    [Fact]
    public void Drawn_positions_can_be_given_back() => Codes.Drawn(200).ForAll(100, code =>
    {
        var given = new CoupledCode(code.Ensemble, code.Graph, code.ChainLength, seed: 99);
        byte[] information = Bit.Random((int)code.InformationLength, code.Seed);

        given.Encode(information).Should().Equal(code.Encode(information));
        given.Redraw(1).Should().BeSameAs(given);
        given.Lambda.Should().Be(code.Lambda);
        if (code.Ensemble is { Shortening: 0, ClosingBlocks: 0 })
        {
            given.Permutation.ToArray().Should().Equal(code.Permutation.ToArray());
        }
    });

    [Theory]
    [InlineData(new[] { 0, 2 }, new[] { 1 }, new[] { 2 }, "*Input 2 is no*")]
    [InlineData(new[] { 0, 9 }, new[] { 1 }, new[] { 2 }, "*Input 9 is no*")]
    [InlineData(new[] { 0, 1 }, new[] { 1 }, new[] { 2 }, "*No trellis reads inherited bit 7*")]
    [InlineData(new[] { 7, 8 }, new[] { 1, 1 }, new[] { 2 }, "*shared at 1 must differ*")]
    [InlineData(new[] { 0, 7 }, new[] { 1 }, new[] { 1 }, "*sent checks*unlike 1*")]
    [InlineData(new[] { 7 }, new[] { 1 }, new[] { 2 }, "*Expected 2 inputs*")]
    public void Given_positions_are_checked(int[] lower, int[] shared, int[] sent, string message)
    {
        var shape = new BlockShape(information: 2, hasTails: false, (RscCode.Paper, 2), (RscCode.Paper, 2));
        var graph = new CodeGraph(shape, [[0, 1], lower], [shared], sent);

        graph.Invoking(g => new CoupledCode(Ensemble.ScPcc(), g, 2, 0))
            .Should().Throw<ArgumentException>().WithMessage(message);
    }

#if DEBUG
    [Fact]
    public void Debug_builds_check_the_indices_that_release_builds_trust() => FluentActions
        .Invoking(() => Cells.Gather<float>(new float[4], [4], new float[1], frames: 1))
        .Should().Throw<Exception>().WithMessage("*outside its block*");
#endif
}
