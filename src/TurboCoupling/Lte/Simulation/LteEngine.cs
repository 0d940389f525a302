using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>
/// Simulates LTE's frames on any channel: random data through the real encoder and rate matching, and back. A frame
/// meets the same data and noise at every point.
/// </summary>
internal sealed class LteEngine : FrameEngine
{
    // Short frames are simulated in batches, to fill the 16 lanes of a decoder. The limit on a batch's code bits is a
    // choice that bounds its memory; it still allows 16 frames of the longest code block at rate 1/3.
    private const int MaxBatchSize = 16, CodeBitsPerBatch = 3 << 17;

    // Rough figures for the memory of a worker. They only limit the number of threads.
    private const long BytesPerDecoder = 1 << 23, BytesPerCodeBit = 10;

    private readonly LteFrameFormat _format;
    private readonly ChannelModel _channel;
    private readonly DecoderOptions _options;

    public LteEngine(LteFrameFormat format, SimulationOptions options)
        : base(format.Code, fixedCode: true)
    {
        (_format, _channel) = (format, ChannelModel.Of(options, format));
        _options = options.Decoder with { LlrScale = options.Decoder.LlrScale ?? 1 };
        SoftReceiver.RequireAffordable(format.Code, _options, frames: 1);
        long codeBits = Math.Max(format.CodewordLength, 3 * format.InformationLength);
        BatchSize = 1 << int.Log2((int)Math.Clamp(CodeBitsPerBatch / codeBits, 1, MaxBatchSize));
        BytesPerWorker = BytesPerDecoder + (BytesPerCodeBit * BatchSize * codeBits);
    }

    public override int BatchSize { get; }

    public override long BytesPerWorker { get; }

    public override IFrameWorker CreateWorker() => new Worker(this, _format, BatchSize);

    private sealed class Worker(LteEngine engine, LteFrameFormat format, int frames) : IFrameWorker
    {
        private readonly int _a = (int)format.InformationLength, _g = (int)format.CodewordLength;
        private readonly ulong[] _words = new ulong[((frames * format.InformationLength) + 7) / 8];
        private readonly byte[] _sent = new byte[frames * format.CodewordLength];
        private readonly byte[] _codeword = new byte[format.Code.CodewordLength];
        private readonly float[] _llrs = new float[frames * format.CodewordLength];
        private readonly Noise _noise = new(seed: 0);
        private readonly ChainEncoder<byte> _turbo = new(format.Code.Layout);
        private readonly LteEncoder? _transport = format.Transport is { } code ? new LteEncoder(code) : null;

        private readonly IBatchReceiver _receiver =
            engine._channel.Kind == ChannelKind.Bec ? new ErasedBlockReceiver(format, engine._options)
            : format.Transport is null ? new CodeBlockReceiver(format, engine._options, frames)
            : new TransportBlockReceiver(format, engine._options);

        private Span<byte> Information => MemoryMarshal.AsBytes(_words.AsSpan())[..(frames * _a)];

        public void Run(
            long batch, ReadOnlySpan<double> points, Span<FrameOutcome> outcomes, CancellationToken cancellationToken)
        {
            // The lowest bit of each random byte is an information bit.
            new Rng(engine.SeedFor(batch, RandomStream.Information)).Fill(_words);
            TensorPrimitives.BitwiseAnd(Information, (byte)1, Information);
            for (int frame = 0; frame < frames; frame++)
            {
                Encode(Information.Slice(frame * _a, _a), _sent.AsSpan(frame * _g, _g));
            }

            for (int point = 0; point < points.Length; point++)
            {
                for (int frame = 0; frame < frames; frame++)
                {
                    _noise.Restart(Rng.Derive(engine.SeedFor(batch, RandomStream.Channel), frame));
                    Send(engine._channel.At(points[point], format.Rate), frame);
                }

                _receiver.Decode(_llrs, Information, outcomes.Slice(point * frames, frames), cancellationToken);
            }
        }

        private void Encode(ReadOnlySpan<byte> information, Span<byte> sent)
        {
            if (_transport is not null)
            {
                _transport.Encode(information, format.Transmission, sent);
                return;
            }

            _turbo.EncodeBlock(0, information, _codeword);
            format.CodeBlocks[0].Buffer.Select(_codeword, format.Transmission.RedundancyVersion, sent);
        }

        private void Send(IChannel channel, int frame)
        {
            for (int block = 0; block < format.Blocks; block++)
            {
                Range part = format.Sent(block);
                channel.Transmit(_sent.AsSpan(frame * _g)[part], _llrs.AsSpan(frame * _g)[part], _noise);
            }
        }
    }
}
