using System.Text;

namespace TurboCoupling.Tests;

public sealed class RawTextTests
{
    [Theory]
    [InlineData("0\n1\n1\n0\n")]
    [InlineData("0\r\n1\r\n\r\n1\r0")]
    [InlineData("0,1,1,0,")]
    [InlineData("0; 1; 1; 0")]
    [InlineData("0\t1\n1\t0")]
    [InlineData("0110")]
    [InlineData("01 10")]
    [InlineData("# seed 7\n0 1 % MATLAB\n1 0 // C")]
    [InlineData("Run of 3 May 2021\nbit\n0\n1\n1\n0")]
    [InlineData("0.000000e+00 1.000000e+00 1.0 -0")]
    [InlineData("0,000000e+00;1,000000e+00;1;0")]
    [InlineData("[0. 1. 1. 0.]")]
    [InlineData("\"0\",\"1\",\"1\",\"0\"")]
    [InlineData("False True True False")]
    [InlineData(",0\n0,0\n1,1\n2,1\n3,0\n")]
    [InlineData("n;bit\n1;0\n2;1\n3;1\n4;0\n")]
    [InlineData("0,1,2,3\n0,1,1,0\n")]
    [InlineData(",0,1,2,3,\n0,0,1,1,0,\n")]
    [InlineData(",0,1,2,3\n10,0,1,1,0\n")]
    [InlineData("\t0\t1\n0\t0\t1\n1\t1\t0\n")]
    [InlineData("# name: b\n# type: uint8 matrix\n# ndims: 2\n 4 1\n 0\n 1\n 1\n 0\n\n")]
    [InlineData("#####\n#1,2\n# not #N/A\nNone of these is NA\n0 1 1 0 #TODO")]
    public void Bits_read_the_same_however_they_were_saved(string text) =>
        RawReader.ReadBits(Text(text), RawFormat.Text, frameLength: 4).Should().Equal(0, 1, 1, 0);

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    [InlineData("utf-32")]
    [InlineData("latin1")]
    public void Encodings_are_found_with_and_without_a_mark(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = encoding.GetBytes("Größe\r\n1\r\n0\r\n");

        SavedText.Decode(bytes).Should().Be("Größe\n1\n0\n");
        SavedText.Decode([.. encoding.Preamble, .. bytes]).Should().Be("Größe\n1\n0\n");
    }

    [Theory]
    [InlineData("1.5 -Inf 0 -2e0")]
    [InlineData("llr\n+1.5\n-inf\n0\n\u22122\n")]
    [InlineData("1,5;-Infinity;0;-2,0")]
    [InlineData("1.5,-1e999,0,-2")]
    public void Llrs_are_read_with_either_sign(string text)
    {
        RawReader.ReadReceived(Text(text), RawFormat.Text).Llrs.ToArray()
            .Should().Equal(1.5f, float.NegativeInfinity, 0, -2);
        RawReader.ReadReceived(Text(text), RawFormat.Text, 4, LlrSign.PositiveIsOne).Llrs.Span[3].Should().Be(2);
    }

    [Theory]
    [InlineData("0 1 ? 1")]
    [InlineData("01?1")]
    [InlineData("0 1 2 1")]
    [InlineData("0 1 NaN 1")]
    [InlineData("Inf -Inf 0 -Inf")]
    public void Erasures_are_bits_and_not_llrs(string text) =>
        RawReader.ReadReceived(Text(text), RawFormat.Text).Bits.ToArray().Should().Equal(0, 1, Bit.Erased, 1);

    [Theory]
    [InlineData("", "*no values; expected 4*")]
    [InlineData("0 1 1", "Expected 4 values*found 3.")]
    [InlineData("0 1\n1 x", "Line 2: 'x' is not a number.")]
    [InlineData("0 1 1 0 1 1 0 x\n0 1 1 0", "Line 1: 'x'*")]
    [InlineData("1,5\n-2,25\n0,5\n3,1", "Line 1: '1,5'*decimal comma*")]
    [InlineData("5 -1\n-2 3\n4 4\n-1 1", "*4 rows and 2 columns*Transpose*")]
    [InlineData("1.5 (2.5) 0 -2", "Line 1: '(2.5)'*")]
    [InlineData("1,ok\n0,ok\n1,ok\n0,ok", "Line 4: 'ok'*")]
    [InlineData("1.5 NaN 0 -2", "Index 1 holds ? or NaN*")]
    [InlineData("#DIV/0!,1,2,3\n1,2,3,4", "Line 1: '#DIV/0!'*")]
    [InlineData("1;2;3;4\n\"#WERT!\";1;2;3", "Line 2: '#WERT!'*")]
    [InlineData("1,2,3,4,#N/A,1,2,3", "Line 1: '#N/A'*")]
    [InlineData("1,2,3,4\n####,1,2,3", "Line 2: '####'*")]
    [InlineData("Err:502\n1\n2\n3\n4", "Line 1: 'Err:502'*")]
    [InlineData("NA\n1\n2\n3\n4", "Line 1: 'NA'*")]
    [InlineData("1 2 3 -1.#INF 1 2 3 4", "Line 1: '-1.#INF'*")]
    [InlineData("0\n0\n1\n1\n0", "*found 5*heading*")]
    [InlineData("0,0,1,1,0", "*found 5*number the rows*")]
    [InlineData("# ndims: 3\n 2 2 2\n0 1 1 0 0 1 1 0", "*vector or matrix*")]
    [InlineData("0 1 -1 1", "*only 0, 1 and -1*")]
    [InlineData("0 1 7 1", "*index 2 holds 7.")]
    [InlineData("12\0\u0001\u0002", "*binary data*")]
    public void What_is_wrong_or_ambiguous_is_explained(string text, string message) =>
        FluentActions.Invoking(() => RawReader.ReadReceived(Text(text), RawFormat.Text, frameLength: 4))
            .Should().Throw<InvalidDataException>().WithMessage(message);

    [Fact]
    public void Zeros_and_ones_are_never_llrs_and_information_has_no_erasures()
    {
        FluentActions.Invoking(() => RawReader.ReadReceived(Text("0 1 1 0"), RawFormat.Text, 4, LlrSign.PositiveIsOne))
            .Should().Throw<InvalidDataException>().WithMessage("*only 0, 1*");
        FluentActions.Invoking(() => RawReader.ReadBits(Text("0 ? 1 0"), RawFormat.Text))
            .Should().Throw<InvalidDataException>().WithMessage("*index 1 holds an erasure*");
    }

    [Theory]
    [InlineData(",a,b\n0,0,1\n1,1,1\n2,0,0")]
    [InlineData("# type: bool matrix\n# ndims: 2\n 3 2\n0\n1\n0\n1\n1\n0")]
    public void A_frame_in_each_row_is_read_from_pandas_and_Octave(string text) =>
        RawReader.ReadBits(Text(text), RawFormat.Text, frameLength: 2).Should().Equal(0, 1, 1, 1, 0, 0);

    [Fact]
    public void A_table_that_holds_frames_either_way_gets_a_warning()
    {
        List<string> warnings = [];
        RawReader.ReadBits(Text("0 1 1 0\n1 1 0 0"), RawFormat.Text, 2, warnings.Add).Should().StartWith([0, 1, 1]);
        warnings.Should().ContainSingle().Which.Should().Contain("2 × 4");
    }

    internal static MemoryStream Text(string text) => new(Encoding.UTF8.GetBytes(text));
}
