using CsCheck;

namespace TurboCoupling.Tests;

public class ErasureDecoderTests
{
    /// <summary>Codes with every schedule, on a channel near their threshold.</summary>
    internal static Gen<(CoupledCode Code, DecoderOptions Options, double Epsilon)> Cases(int maxBlockLength) =>
        from code in Codes.Small(maxBlockLength)
        from window in Gen.OneOf<int?>(null, null, 1, 2)
        from iterations in Gen.OneOf<int?>(null, null, 1, 3)
        from rounds in Gen.OneOf<int?>(null, null, 1, 2)
        from load in Gen.Double[0.8, 1]
        let blocks = window + code.Ensemble.Memory
        let options = new DecoderOptions { Window = blocks, Iterations = iterations, Rounds = rounds }
        select (code, options, load * (1 - code.Rate));

    [Fact]
    [Trait("Category", "Simd")]
    public void Gives_the_bits_of_a_textbook_decoder_under_every_schedule() => Cases(700).ForAll(120, test =>
    {
        var (code, options, epsilon) = test;
        byte[] information = Bit.Random((int)code.InformationLength, code.Seed);
        byte[] received = new ErasureChannel(epsilon).Transmit(code.Encode(information), code.Seed);

        byte[] decoded = new ErasureDecoder(code, options).Decode(received);

        decoded.Should().Equal(new PlainErasureDecoder(code, received).Decode(options), $"{code} {options}");
        decoded.Where((bit, i) => bit != Bit.Erased && bit != information[i]).Should().BeEmpty();
    });

    // Over 32 blocks are flooded in several groups, and over 32 rows are listed in several parts.
    [Theory]
    [InlineData(Scheme.Pic, 300, 70, 0.68)]
    [InlineData(Scheme.Ppc, 9000, 4, 0.76)]
    [Trait("Category", "Simd")]
    public void Long_chains_and_blocks_end_as_in_a_textbook_decoder(Scheme scheme, int k, int length, double epsilon)
    {
        var code = new CoupledCode(Ensemble.Create(scheme, 0.25, memory: 2), k, length);
        byte[] received = new ErasureChannel(epsilon).Transmit(code.Encode(Bit.Random((int)code.InformationLength)));

        byte[] expected = new PlainErasureDecoder(code, received).Decode(new DecoderOptions());

        new ErasureDecoder(code).Decode(received).SequenceEqual(expected).Should().BeTrue();
        expected.Should().Contain(Bit.Erased);
    }

    [Fact]
    public void Streaming_gives_the_same_bits_a_window_late_and_allocates_nothing()
    {
        var code = new CoupledCode(Ensemble.Ppc(0.3, memory: 2), blockLength: 600, chainLength: 30);
        var options = new DecoderOptions { Window = 4 };
        byte[] received = new ErasureChannel(0.7).Transmit(code.Encode(Bit.Random((int)code.InformationLength)));
        byte[] expected = new ErasureDecoder(code, options).Decode(received);
        var decoder = new StreamingErasureDecoder(code, options);
        byte[] decoded = new byte[expected.Length];
        int firstOutput = int.MaxValue;
        long allocated = 0;

        for (int frame = 0; frame < 2; frame++)
        {
            allocated = GC.GetAllocatedBytesForCurrentThread();
            int done = 0, written;
            for (int block = 0; block < code.ChainLength; block++, done += written)
            {
                bool cameOut = decoder.Push(
                    received.AsSpan(code.Layout.CodewordRange(block)), decoded.AsSpan(done), out written);
                firstOutput = cameOut ? Math.Min(firstOutput, block) : firstOutput;
            }

            while (decoder.Flush(decoded.AsSpan(done), out written))
            {
                done += written;
            }

            allocated = GC.GetAllocatedBytesForCurrentThread() - allocated;
        }

        decoded.Should().Equal(expected);
        firstOutput.Should().Be(3);
        allocated.Should().Be(0);
    }

    [Fact]
    public void Streaming_refuses_calls_out_of_turn()
    {
        var code = new CoupledCode(Ensemble.Pic(0.25), blockLength: 40, chainLength: 2);
        var decoder = new StreamingErasureDecoder(code, new DecoderOptions { Window = 2 });
        byte[] buffer = new byte[40];

        decoder.Push(new byte[code.BlockCodewordLength(0)], buffer, out _);
        decoder.Invoking(d => d.Flush(buffer, out _))
            .Should().Throw<InvalidOperationException>().WithMessage("*1 of 2*");
        decoder.Invoking(d => d.Push(new byte[3], buffer, out _))
            .Should().Throw<ArgumentException>().WithMessage("*got 3*");
        decoder.Push(new byte[code.BlockCodewordLength(1)], buffer, out _);
        decoder.Invoking(d => d.Push(buffer, buffer, out _))
            .Should().Throw<InvalidOperationException>().WithMessage("*Flush*");
    }

    [Fact]
    public void A_flipped_bit_is_a_contradiction_and_the_decoder_stays_usable()
    {
        var code = new CoupledCode(Ensemble.Pic(0.25), blockLength: 500, chainLength: 4);
        byte[] information = Bit.Random((int)code.InformationLength), codeword = code.Encode(information);
        byte[] flipped = [.. codeword];
        flipped[2000] ^= 1;
        var decoder = new ErasureDecoder(code);

        decoder.Invoking(d => d.Decode(flipped)).Should().Throw<InvalidDataException>();
        decoder.Decode(codeword).Should().Equal(information);
    }

    [Fact]
    public void Refuses_bad_input_by_name()
    {
        var code = new CoupledCode(Ensemble.Pic(0.25, memory: 2), blockLength: 40, chainLength: 4);
        byte[] received = new byte[code.CodewordLength];
        received[5] = 7;

        FluentActions.Invoking(() => new ErasureDecoder(code, new DecoderOptions { Window = 2 }))
            .Should().Throw<ArgumentOutOfRangeException>().WithMessage("*m + 1 = 3, not 2*");
        new ErasureDecoder(code).Invoking(d => d.Decode(received))
            .Should().Throw<ArgumentException>().WithMessage("*index 5 holds 7*");
    }
}
