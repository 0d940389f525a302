namespace TurboCoupling.Tests;

public sealed class OneThreadTests
{
    private static readonly CoupledCode Code = new(Ensemble.Turbo(), 2000);

    [Theory]
    [InlineData(nameof(SoftDecoder))]
    [InlineData(nameof(ErasureDecoder))]
    [InlineData(nameof(StreamingSoftDecoder))]
    [InlineData(nameof(StreamingErasureDecoder))]
    [InlineData(nameof(StreamingEncoder))]
    [InlineData(nameof(LteDecoder))]
    public void Two_threads_get_their_own_data_or_an_exception(string type)
    {
        Func<byte[], byte[]> roundTrip = RoundTrip(type);
        (int refused, int wrong) = (0, 0);
        Thread[] threads = [.. Enumerable.Range(0, 2).Select(seed => new Thread(() =>
        {
            byte[] bits = Bit.Random(Code.BlockLength, seed);
            for (int i = 0; i < 1_000_000 && Volatile.Read(ref refused) < 3; i++)
            {
                try
                {
                    Interlocked.Add(ref wrong, roundTrip(bits).SequenceEqual(bits) ? 0 : 1);
                }
                catch (InvalidOperationException error) when (error.Message.Contains(type))
                {
                    Interlocked.Increment(ref refused);
                }
            }
        }))];

        Array.ForEach(threads, thread => thread.Start());
        Array.ForEach(threads, thread => thread.Join());

        (refused > 0, wrong).Should().Be((true, 0));
        roundTrip(new byte[Code.BlockLength]).Should().AllBeEquivalentTo(0, "a refusal leaves it usable");
    }

    private static Func<byte[], byte[]> RoundTrip(string type)
    {
        static float[] Llrs(byte[] sent) => Array.ConvertAll(sent, bit => 3f - (6 * bit));
        var window = new DecoderOptions { Window = 1 };
        (var soft, var erasure, var lte) = (new SoftDecoder(Code), new ErasureDecoder(Code), new LteDecoder());
        (var softStream, var erasureStream) =
            (new StreamingSoftDecoder(Code, window), new StreamingErasureDecoder(Code, window));
        (var encoder, var transport) = (new StreamingEncoder(Code), new LteTransportCode(Code.BlockLength));
        return bits =>
        {
            (byte[] sent, byte[] back, var buffer) =
                (Code.Encode(bits), new byte[bits.Length], new LteHarqBuffer(transport));
            switch (type)
            {
                case nameof(SoftDecoder): soft.Decode(Llrs(sent), back); break;
                case nameof(ErasureDecoder): erasure.Decode(sent, back); break;
                case nameof(StreamingSoftDecoder): softStream.Push(Llrs(sent), back, out _); break;
                case nameof(StreamingErasureDecoder): erasureStream.Push(sent, back, out _); break;
                case nameof(StreamingEncoder): encoder.Push(bits, sent); return sent[..bits.Length];
                default:
                    buffer.Add(Llrs(transport.Encode(bits, new(5000))), new(5000));
                    lte.Decode(buffer, back);
                    break;
            }

            return back;
        };
    }
}
