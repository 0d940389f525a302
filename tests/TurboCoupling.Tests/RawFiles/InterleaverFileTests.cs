namespace TurboCoupling.Tests;

public sealed class InterleaverFileTests
{
    [Theory]
    [InlineData("2 0 3 1", new[] { 2, 0, 3, 1 })]
    [InlineData("index\n3\n1\n4\n2\n", new[] { 2, 0, 3, 1 })]
    [InlineData("3.000000e+00,1.000000e+00,4.000000e+00,2.000000e+00", new[] { 2, 0, 3, 1 })]
    [InlineData("i,pi\n0,2\n1,0\n2,3\n3,1", new[] { 2, 0, 3, 1 })]
    [InlineData("# tables\n1\n\n# size\n4\n\n2 0 3 1\n", new[] { 2, 0, 3, 1 })]
    [InlineData("1\n4\n2\n0\n3\n5", new[] { 1, 4, 2, 0, 3, 5 })]
    [InlineData("0,1,2,3\n2,0,3,1", new[] { 2, 0, 3, 1 })]
    [InlineData("0,1,2\n5,3,4", new[] { 0, 1, 2, 5, 3, 4 })]
    [InlineData("1 4 2 6 3 5", new[] { 0, 3, 1, 5, 2, 4 })]
    public void Each_layout_is_recognised(string text, int[] indices) =>
        InterleaverFile.Read(RawTextTests.Text(text)).Should().Be(Interleaver.FromIndices(indices));

    [Theory]
    [InlineData("0\n3\n1\n2", null, new[] { 0, 3, 1, 2 }, 1)]
    [InlineData("0\n3\n1\n2", 4, new[] { 0, 3, 1, 2 }, 0)]
    [InlineData("0\n3\n1\n2", 3, new[] { 2, 0, 1 }, 0)]
    [InlineData("0\n2\n0\n1", null, new[] { 2, 0, 1 }, 1)]
    [InlineData("pi\n0\n3\n1\n2", null, new[] { 0, 3, 1, 2 }, 0)]
    public void A_first_line_of_0_is_ambiguous_without_a_length(string text, int? length, int[] indices, int expected)
    {
        List<string> warnings = [];
        InterleaverFile.Read(RawTextTests.Text(text), length, warnings.Add)
            .Should().Be(Interleaver.FromIndices(indices));
        warnings.Should().HaveCount(expected);
    }

    [Theory]
    [InlineData("i,pi\n0,\n1,\n2,\n3,", "row numbers")]
    [InlineData("i,pi\n,0\n1,3\n2,1\n3,2", "line 2")]
    [InlineData("i,pi\nabout 0,0\n1,3\n2,1\n3,2", "line 2")]
    public void A_table_that_may_have_lost_cells_gets_a_warning(string text, string words)
    {
        List<string> warnings = [];
        InterleaverFile.Read(RawTextTests.Text(text), length: null, warnings.Add);
        warnings.Should().ContainSingle().Which.Should().Contain(words);
    }

    [Theory]
    [InlineData("2 0 2 1", "Index 2 appears twice, as entries 1 and 3*")]
    [InlineData("2 0 9 1", "Index 9 (entry 3 of 4)*from 0 to 3*")]
    [InlineData("3 1 2.5 4", "Index 2.5 (entry 3 of 4)*from 1 to 4*")]
    [InlineData("2\n3\n0 1 2\n2 1 0", "*2 interleavers*")]
    [InlineData("i,pi\n0,#REF!\n1,#REF!\n2,#REF!", "Line 2: '#REF!'*")]
    [InlineData("1;#YOK\n2;#YOK\n3;#YOK", "Line 1: '#YOK'*")]
    [InlineData("# nothing", "*not 0.")]
    public void A_non_permutation_is_refused_with_the_offending_index(string text, string message) =>
        FluentActions.Invoking(() => InterleaverFile.Read(RawTextTests.Text(text)))
            .Should().Throw<InvalidDataException>().WithMessage(message);
}
