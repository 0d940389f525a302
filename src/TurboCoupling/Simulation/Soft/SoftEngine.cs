using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>
/// Simulates the AWGN channel or the BSC: random data through the real encoder, the channel and the soft decoder. A
/// frame meets the same data and noise at every point.
/// </summary>
internal sealed class SoftEngine : FrameEngine
{
    // The encoder takes the frames of a batch as the bits of a ushort.
    private const int MaxBatchSize = 16;

    // Enough for drawing the code and encoding to cost little beside decoding.
    private const int BitsPerBatch = 1 << 17;

    private readonly ChannelKind _channel;
    private readonly DecoderOptions _options;
    private readonly int _framesInLanes;

    public SoftEngine(CoupledCode code, ChannelKind channel, DecoderOptions options, bool fixedCode)
        : base(code, fixedCode)
    {
        code.RequireWholeFrame();
        _channel = channel is ChannelKind.Awgn or ChannelKind.Bsc
            ? channel
            : throw Require.OutOfRange(nameof(channel), $"Soft decoding needs the channel Awgn or Bsc, not {channel}.");
        _options = options with { LlrScale = options.LlrScale ?? 1 };
        BatchSize = 1 << int.Log2(Math.Clamp(BitsPerBatch / (code.BlockLength * code.ChainLength), 1, MaxBatchSize));
        _framesInLanes = Math.Min(SoftLanes.BestFrames(code, options), BatchSize);
        BytesPerWorker = SoftReceiver.RequireAffordable(code, options, _framesInLanes)
            + (sizeof(ushort) * (code.InformationLength + code.CodewordLength));
    }

    public override int BatchSize { get; }

    public override long BytesPerWorker { get; }

    public override IFrameWorker CreateWorker() => new Worker(this);

    private sealed class Worker(SoftEngine engine) : IFrameWorker, ISoftFrames
    {
        private readonly SoftReceiver _receiver = new(engine.Code, engine._options, engine._framesInLanes);
        private readonly ushort[] _information = new ushort[(engine.Code.InformationLength + 3) & ~3];
        private readonly ushort[] _codeword = new ushort[engine.Code.CodewordLength];
        private readonly byte[] _sent = new byte[engine.Code.BlockCodewordLength(0)];
        private readonly float[] _llrs = new float[engine.Code.BlockCodewordLength(0)];
        private readonly Rng[] _noise = new Rng[engine._framesInLanes];
        private readonly FrameOutcome[] _outcomes = new FrameOutcome[engine._framesInLanes];
        private Layout _layout = engine.Code.Layout;
        private ChainEncoder<ushort> _encoder = new(engine.Code.Layout);
        private ILlrChannel _channel = null!;
        private int _firstFrame;

        public void Run(
            long batch, ReadOnlySpan<double> points, Span<FrameOutcome> outcomes, CancellationToken cancellationToken)
        {
            Encode(batch);
            for (int point = 0; point < points.Length; point++)
            {
                _channel = engine._channel == ChannelKind.Awgn
                    ? AwgnChannel.FromEbN0(points[point], engine.Code.Rate)
                    : new SymmetricChannel(points[point]);
                for (_firstFrame = 0; _firstFrame < engine.BatchSize; _firstFrame += _receiver.Frames)
                {
                    DecodeLanes(engine.SeedFor(batch, RandomStream.Channel), cancellationToken);
                    _outcomes.CopyTo(outcomes[((point * engine.BatchSize) + _firstFrame)..]);
                }
            }
        }

        public ReadOnlySpan<float> Received(int block, int frame)
        {
            ReadOnlySpan<byte> bits = BitsOf(frame, _codeword.AsSpan(_layout.CodewordRange(block)));
            Span<float> llrs = _llrs.AsSpan(0, bits.Length);
            _channel.Transmit(bits, llrs, ref _noise[frame]);
            return llrs;
        }

        public void Decoded(int block, int frame, ReadOnlySpan<byte> bits, ReadOnlySpan<float> llrs)
        {
            ReadOnlySpan<byte> sent = BitsOf(frame, _information.AsSpan(_layout.InformationRange(block)));
            int errors = TensorPrimitives.HammingDistance(bits, sent);
            ref FrameOutcome outcome = ref _outcomes[frame];
            outcome = new FrameOutcome(outcome.BitErrors + errors, outcome.BlockErrors + Math.Sign(errors));
        }

        private void Encode(long batch)
        {
            Layout layout = engine.CodeFor(batch).Layout;
            if (layout != _layout)
            {
                (_layout, _encoder) = (layout, new ChainEncoder<ushort>(layout));
                _receiver.Adopt(layout);
            }

            var rng = new Rng(engine.SeedFor(batch, RandomStream.Information));
            rng.Fill(MemoryMarshal.Cast<ushort, ulong>(_information.AsSpan()));
            _encoder.Encode(_information, _codeword, 0, layout.BlockCount);
        }

        private void DecodeLanes(long noiseSeed, CancellationToken cancellationToken)
        {
            for (int frame = 0; frame < _receiver.Frames; frame++)
            {
                _noise[frame] = new Rng(Rng.Derive(noiseSeed, _firstFrame + frame));
                _outcomes[frame] = default;
            }

            _receiver.Begin();
            _receiver.Decode(this, cancellationToken);
            for (int frame = 0; frame < _receiver.Frames; frame++)
            {
                _outcomes[frame] = _outcomes[frame] with { Iterations = _receiver.Result(frame).Iterations };
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        private Span<byte> BitsOf(int frame, ReadOnlySpan<ushort> lanes)
        {
            Span<byte> bits = _sent.AsSpan(0, lanes.Length);
            int shift = _firstFrame + frame, i = 0, n = Vector<ushort>.Count;
            for (; Vector.IsHardwareAccelerated && i <= lanes.Length - (2 * n); i += 2 * n)
            {
                Vector<ushort> low = new(lanes[i..]), high = new(lanes[(i + n)..]);
                (Vector.Narrow(low >> shift, high >> shift) & Vector<byte>.One).CopyTo(bits[i..]);
            }

            for (; i < lanes.Length; i++)
            {
                bits[i] = (byte)((lanes[i] >> shift) & 1);
            }

            return bits;
        }
    }
}
