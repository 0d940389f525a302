namespace TurboCoupling.Tests;

public sealed class RawLayoutTests
{
    private static readonly Ensemble Turbo = Ensemble.Turbo(), Lte = Turbo.WithCode(RscCode.Lte);

    [Fact]
    public void Steps_are_the_streams_of_lte_read_across()
    {
        var code = new CoupledCode(Lte, 40, 1, Interleaver.Qpp);
        byte[] codeword = code.Encode(Bit.Random(40));
        byte[] across = [.. Enumerable.Range(0, 132).Select(i => codeword[(i % 3 * 44) + (i / 3)])];

        new RawLayout(code, BitOrder.Steps).Arrange(codeword).Should().Equal(across);
        new RawLayout(code, BitOrder.Sionna).Arrange(codeword).Should().Equal(across);
    }

    // Bytes that hold their own position show where each goes. Here K = 4, and 5/7 has 8 tail bits.
    [Theory]
    [InlineData(BitOrder.Steps, "1", true, "1 8 15 2 9 16 3 10 17 4 11 18 5 12 19 6 13 20 7 14")]
    [InlineData(BitOrder.Sionna, "1", true, "1 8 15 2 9 16 3 10 17 4 11 18 5 12 19 6 13 20 7 14 0")]
    [InlineData(BitOrder.Steps, "10,01", false, "1 5 2 7 3 6 4 8")]
    [InlineData(BitOrder.Steps, "10,01", true, "1 8 2 13 3 9 4 14 5 10 15 6 11 16 7 12")]
    [InlineData(BitOrder.Sionna, "10,01", true, "1 8 2 13 3 9 4 14 5 10 6 16 7 12")]
    public void Punctured_bits_are_left_out(BitOrder order, string mask, bool tails, string expected)
    {
        var code = new CoupledCode(Turbo.WithPuncturing(PuncturingMask.Parse(mask)), 4, tails: tails);
        byte[] positions = [.. Enumerable.Range(1, (int)code.CodewordLength).Select(i => (byte)i)];

        string.Join(' ', new RawLayout(code, order).Arrange(positions)).Should().Be(expected);
    }

    [Theory]
    [InlineData(BitOrder.Steps)]
    [InlineData(BitOrder.Sionna)]
    public void Every_scheme_comes_back(BitOrder order)
    {
        Ensemble[] ensembles =
        [
            Turbo.WithShortening(0.2), Ensemble.Pic(0.4, 2).WithRate(0.5), Ensemble.Ppc(0.3).WithCode(RscCode.Lte),
            Ensemble.ScPcc(2), Ensemble.GscPcc(0.3).WithPuncturing(PuncturingMask.Parse("110")),
            Ensemble.ScScc(), Ensemble.ScBcc(2), Ensemble.HscBcc().WithRate(0.5),
        ];
        foreach (CoupledCode code in ensembles.Select(ensemble => new CoupledCode(ensemble, 50, 5)))
        {
            var layout = new RawLayout(code, order);
            byte[] bits = Bit.Random(3 * (int)code.InformationLength), codewords = RawCodec.Encode(code, bits);

            ReceivedValues back = layout.Collect(new ReceivedValues(layout.Arrange(codewords)));

            RawCodec.Decode(code, back).Bits.ToArray().Should().Equal(bits);
            back.Bits.ToArray().Where((bit, i) => bit != codewords[i] && (order == BitOrder.Steps || bit != Bit.Erased))
                .Should().BeEmpty();
        }
    }

    [Fact]
    public void Transmissions_add_up()
    {
        const float Certain = float.PositiveInfinity;
        var layout = new RawLayout(new CoupledCode(Turbo, 1, tails: false));
        ReceivedValues llrs = new([1.5f, Certain, -2]), bits = new((byte[])[0, 1, Bit.Erased]);

        layout.Collect(new([1, -Certain, 0.5f]), llrs).Llrs.ToArray().Should().Equal(2.5f, 0, -1.5f);
        ReceivedValues both = layout.Collect(new((byte[])[0, 0, 1]), bits);
        both.Votes.Should().Equal(2, 0, -1);
        both.HasContradiction.Should().BeTrue();
        layout.Invoking(l => l.Collect(bits, llrs)).Should().Throw<ArgumentException>().WithMessage("*bits and*LLRs*");
        layout.Invoking(l => l.Collect(new(new float[6]), llrs))
            .Should().Throw<ArgumentException>().WithMessage("*one has 1 and another 2*");
    }

    [Theory]
    [InlineData(new[] { 3, 4 }, "(3, 6)")]
    [InlineData(new[] { 1, 12 }, "(1, 18)")]
    [InlineData(new[] { 12, 1 }, "(18, 1)")]
    [InlineData(new[] { 3, 1, 4 }, "(3, 1, 6)")]
    [InlineData(new[] { 2, 6 }, "(3, 6)")]
    [InlineData(new[] { 12 }, "(18,)")]
    public void An_array_comes_back_in_its_shape(int[] axes, string expected)
    {
        MemoryStream input = new(), output = new();
        RawWriter.WriteBits(input, RawFormat.Npy, Bit.Random(12), default, axes);
        input.Position = 0;

        RawReader.ReadBits(input, RawFormat.Npy, frameLength: 4, warn: null, out IReadOnlyList<int> shape);
        RawWriter.WriteLlrs(output, RawFormat.Npy, new float[18], default, shape);

        System.Text.Encoding.Latin1.GetString(output.ToArray()).Should().Contain($"'shape': {expected}, }}");
        output.Length.Should().Be(128 + (18 * 4));
    }

    [Fact]
    public void Signed_bytes_hold_llrs_in_eighths()
    {
        var file = new MemoryStream();
        RawWriter.WriteLlrs(file, RawFormat.I8, [1.3f, -0.1f, 0.01f, 99, float.NegativeInfinity]);
        RawWriter.WriteBits(file, RawFormat.I8, [0, 1, Bit.Erased]);
        ReceivedValues Read(byte[] bytes) => RawReader.ReadReceived(new MemoryStream(bytes), RawFormat.I8);

        Read(file.ToArray()).Llrs.ToArray().Should().Equal(10, -1, 0, 127, -127, 127, -127, 0);
        Read([1, 0, 255]).Llrs.ToArray().Should().Equal(1, 0, -1);
        Read([0, 0]).Bits.ToArray().Should().Equal(Bit.Erased, Bit.Erased);
        RawReader.ReadBits(new MemoryStream([127, 129]), RawFormat.I8).Should().Equal(0, 1);
    }
}
