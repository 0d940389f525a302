namespace TurboCoupling.Tests;

public class StreamingSoftDecoderTests
{
    private static readonly CoupledCode Code = new(Ensemble.Pic(0.3, memory: 2), blockLength: 500, chainLength: 20);
    private static readonly DecoderOptions Options = new() { Window = 4 };

    [Fact]
    public void Gives_what_the_frame_decoder_does_a_window_late_and_allocates_nothing()
    {
        float[] llrs = Transmission.OverAwgn(Code, 0.2).Llrs;
        byte[] expected = new byte[Code.InformationLength], bits = new byte[expected.Length];
        float[] expectedPosterior = new float[bits.Length], posterior = new float[bits.Length];
        var result = new SoftDecoder(Code, Options).Decode(llrs, expected, expectedPosterior);
        var decoder = new StreamingSoftDecoder(Code, Options);
        long allocated = 0;
        int waited = 0;

        for (int frame = 0; frame < 2; frame++)
        {
            (allocated, waited) = (GC.GetAllocatedBytesForCurrentThread(), 0);
            for (int block = 0, done = 0, written; done < bits.Length; block++, done += written)
            {
                bool cameOut = block < Code.ChainLength
                    ? decoder.Push(llrs.AsSpan(Code.Layout.CodewordRange(block)), bits.AsSpan(done), out written)
                    : decoder.Flush(bits.AsSpan(done), out written);
                decoder.Posterior[..written].CopyTo(posterior.AsSpan(done));
                waited += cameOut ? 0 : 1;
            }

            allocated = GC.GetAllocatedBytesForCurrentThread() - allocated;
        }

        (waited, allocated, decoder.Result).Should().Be((3, 0L, result));
        bits.Should().Equal(expected);
        posterior.Should().Equal(expectedPosterior);
    }

    [Fact]
    public void Memory_does_not_grow_with_the_chain()
    {
        var endless = new CoupledCode(Code.Ensemble, Code.BlockLength, CoupledCode.MaxChainLength);
        long before = GC.GetAllocatedBytesForCurrentThread();

        _ = new StreamingSoftDecoder(endless, Options);

        (GC.GetAllocatedBytesForCurrentThread() - before).Should().BeLessThan(500_000);
    }

    [Fact]
    public void A_refused_block_is_not_taken()
    {
        var decoder = new StreamingSoftDecoder(Code, Options);
        float[] block = new float[Code.BlockCodewordLength(0)];
        block[9] = float.NaN;

        decoder.Invoking(d => d.Push(block, [], out _)).Should().Throw<ArgumentException>().WithMessage("*index 9*");
        decoder.NextBlock.Should().Be(0);
        Code.Invoking(code => new StreamingSoftDecoder(code, new())).Should().Throw<ArgumentException>();
    }
}
