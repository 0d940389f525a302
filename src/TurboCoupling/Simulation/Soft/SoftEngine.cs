using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>
/// Simulates a channel that gives LLRs: random data through the real encoder, the channel and the soft decoder. A frame
/// meets the same data and noise at every point.
/// </summary>
internal sealed class SoftEngine : FrameEngine
{
    // The information of a batch is drawn with a frame in each bit of a ushort.
    private const int MaxBatchSize = 16;

    // A batch shares one draw of the code. It holds about this many bits, so that the draw costs little beside
    // decoding.
    private const int BitsPerBatch = 1 << 17;

    private readonly ChannelModel _channel;
    private readonly DecoderOptions _options;
    private readonly int _framesInLanes;

    public SoftEngine(CoupledCode code, SimulationOptions simulation)
        : base(code, simulation.FixedCode)
    {
        code.RequireWholeFrame();
        DecoderOptions options = simulation.Decoder;
        _channel = ChannelModel.Of(simulation, new FrameFormat(code));
        _options = options with { LlrScale = options.LlrScale ?? 1 };
        BatchSize = 1 << int.Log2(Math.Clamp(BitsPerBatch / (code.BlockLength * code.ChainLength), 1, MaxBatchSize));
        _framesInLanes = Math.Min(SoftLanes.BestFrames(code, options), BatchSize);
        BytesPerWorker = SoftReceiver.RequireAffordable(code, options, _framesInLanes)
            + (sizeof(ushort) * code.InformationLength);
    }

    public override int BatchSize { get; }

    public override long BytesPerWorker { get; }

    public override IFrameWorker CreateWorker() => new Worker(this);

    private sealed class Worker(SoftEngine engine) : IFrameWorker, ISoftFrames
    {
        private readonly SoftReceiver _receiver = new(engine.Code, engine._options, engine._framesInLanes);
        private readonly ushort[] _information = new ushort[(engine.Code.InformationLength + 3) & ~3];
        private readonly byte[] _bits = new byte[engine.Code.BlockInformationLength(0)];
        private readonly byte[] _sent = new byte[engine.Code.BlockCodewordLength(0)];
        private readonly float[] _llrs = new float[engine.Code.BlockCodewordLength(0)];
        private readonly Noise[] _noise = [.. Enumerable.Range(0, engine._framesInLanes).Select(_ => new Noise(0))];
        private readonly IChannel[] _channels = new IChannel[engine._framesInLanes];
        private readonly FrameOutcome[] _outcomes = new FrameOutcome[engine._framesInLanes];
        private Layout _layout = engine.Code.Layout;
        private ChainEncoder<byte>[] _encoders = [];
        private int _firstFrame;

        public void Run(
            long batch, ReadOnlySpan<double> points, Span<FrameOutcome> outcomes, CancellationToken cancellationToken)
        {
            Draw(batch);
            for (int point = 0; point < points.Length; point++)
            {
                for (_firstFrame = 0; _firstFrame < engine.BatchSize; _firstFrame += _receiver.Frames)
                {
                    Connect(points[point]);
                    DecodeLanes(engine.SeedFor(batch, RandomStream.Channel), cancellationToken);
                    _outcomes.CopyTo(outcomes[((point * engine.BatchSize) + _firstFrame)..]);
                }
            }
        }

        public ReadOnlySpan<float> Received(int block, int frame)
        {
            Span<byte> bits = _sent.AsSpan(0, _layout.SentLength(block));
            _encoders[frame % _encoders.Length].EncodeBlock(block, Information(block, frame), bits);
            Span<float> llrs = _llrs.AsSpan(0, bits.Length);
            _channels[frame].Transmit(bits, llrs, _noise[frame]);
            return llrs;
        }

        public void Decoded(int block, int frame, ReadOnlySpan<byte> bits, ReadOnlySpan<float> llrs)
        {
            ReadOnlySpan<byte> sent = Information(block, frame);
            int errors = TensorPrimitives.HammingDistance(bits, sent);
            ref FrameOutcome outcome = ref _outcomes[frame];
            outcome = new FrameOutcome(outcome.BitErrors + errors, outcome.BlockErrors + Math.Sign(errors));
        }

        private void Draw(long batch)
        {
            Layout layout = engine.CodeFor(batch).Layout;
            if (layout != _layout)
            {
                (_layout, _encoders) = (layout, []);
                _receiver.Adopt(layout);
            }

            // Only a coupled encoder remembers anything of its frame.
            int encoders = layout.Graph.IsCoupled ? _receiver.Frames : 1;
            _encoders = _encoders is []
                ? [.. Enumerable.Range(0, encoders).Select(_ => new ChainEncoder<byte>(layout))]
                : _encoders;

            var rng = new Rng(engine.SeedFor(batch, RandomStream.Information));
            rng.Fill(MemoryMarshal.Cast<ushort, ulong>(_information.AsSpan()));
        }

        // A custom channel may remember its frame. Ours are immutable, and serve a whole point.
        private void Connect(double parameter)
        {
            bool isCustom = engine._channel.Custom is not null;
            for (int frame = 0; frame < _channels.Length; frame++)
            {
                _channels[frame] = isCustom || _firstFrame + frame == 0
                    ? engine._channel.At(parameter, engine.Code.Rate)
                    : _channels[0];
            }
        }

        private void DecodeLanes(long noiseSeed, CancellationToken cancellationToken)
        {
            for (int frame = 0; frame < _receiver.Frames; frame++)
            {
                _noise[frame].Restart(Rng.Derive(noiseSeed, _firstFrame + frame));
                _outcomes[frame] = default;
            }

            _receiver.Begin();
            _receiver.Decode(this, cancellationToken);
            for (int frame = 0; frame < _receiver.Frames; frame++)
            {
                _outcomes[frame] = _outcomes[frame] with { Iterations = _receiver.Result(frame).Iterations };
            }
        }

        /// <summary>A frame's information in one block: its own bit out of each ushort of the batch's.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        private Span<byte> Information(int block, int frame)
        {
            ReadOnlySpan<ushort> lanes = _information.AsSpan(_layout.InformationRange(block));
            Span<byte> bits = _bits.AsSpan(0, lanes.Length);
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
