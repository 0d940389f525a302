namespace TurboCoupling.Tests;

public sealed class SoftValuesTests
{
    private static readonly CoupledCode Code = new(Ensemble.Pic(0.25), 40, 6);

    [Fact]
    public void Probabilities_and_unsigned_soft_bits_are_refused_unless_a_scale_declares_them()
    {
        float[] llrs = Transmission.OverAwgn(Code, 3).Llrs;
        (float[] Values, string Kind)[] cases =
        [
            (Array.ConvertAll(llrs, llr => 1 / (1 + MathF.Exp(llr))), "*probabilities*"),
            (Array.ConvertAll(llrs, llr => Math.Clamp(128 + MathF.Round(8 * llr), 0, 255)), "*unsigned*"),
        ];
        foreach ((float[] values, string kind) in cases)
        {
            new SoftDecoder(Code).Invoking(d => d.Decode(values)).Should().Throw<ArgumentException>().WithMessage(kind);
            new LteHarqBuffer(new(40)).Invoking(buffer => buffer.Add(values, new(values.Length)))
                .Should().Throw<ArgumentException>().WithMessage(kind);
            new SoftDecoder(Code, new() { LlrScale = 1 }).Decode(values).Should().AllBeEquivalentTo(0);
        }
    }

    [Fact]
    public void The_zero_word_as_signed_bytes_of_1_is_llrs()
    {
        sbyte[] llrs = [.. Enumerable.Range(0, (int)Code.CodewordLength).Select(i => (sbyte)Math.Sign(i % 7))];
        byte[] bits = Bit.Random((int)Code.InformationLength);

        new SoftDecoder(Code).Decode(llrs, bits).UndecidedBits.Should().Be(0);
        bits.Should().AllBeEquivalentTo(0);
    }

    [Fact]
    public void A_weak_block_in_a_stream_of_llrs_is_not_taken_for_bits()
    {
        float[] first = Transmission.OverAwgn(Code, 3).Llrs[Code.Layout.CodewordRange(0)];
        float[] weak = [.. first.Select((_, i) => (float)(i % 2))];
        var decoder = new StreamingSoftDecoder(Code, new() { Window = 3 });

        decoder.Invoking(d => d.Push(weak, [], out _)).Should().Throw<ArgumentException>();
        decoder.Push(first, [], out _);
        decoder.Push(weak, [], out _);

        decoder.NextBlock.Should().Be(2);
    }
}
