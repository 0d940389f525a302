using System.Numerics.Tensors;

namespace TurboCoupling;

/// <summary>The frames that a <see cref="SoftReceiver"/> decodes together, a block at a time.</summary>
internal interface ISoftFrames
{
    /// <summary>A block's LLRs. They need only last until the next call.</summary>
    ReadOnlySpan<float> Received(int block, int frame);

    /// <summary>Takes a block's information bits and their a-posteriori LLRs.</summary>
    void Decoded(int block, int frame, ReadOnlySpan<byte> bits, ReadOnlySpan<float> llrs);
}

/// <summary>
/// Puts a <see cref="SoftChain"/> between LLRs and bits: scaling, decisions and verdicts. Frames, streams, simulations
/// and the repair of files all decode through it. Not thread-safe.
/// </summary>
internal sealed class SoftReceiver : IReceivingChain<float>
{
    // SoftDecodingResult.Converged promises this LLR for every bit.
    private const float ClearLlr = 2;

    private readonly CoupledCode _code;
    private readonly SoftChain _chain;
    private readonly int _window;
    private readonly int _rounds;
    private readonly Schedule _schedule;
    private readonly InputScale[] _scales;
    private readonly SoftDecodingResult[] _results;
    private readonly float[] _posterior;
    private readonly byte[] _bits;
    private long _iterationsLeft;
    private int _firstUnvisited;

    public SoftReceiver(CoupledCode code, DecoderOptions options, int frames, SimdWidth width = SimdWidth.Best)
    {
        _code = code;
        _chain = SoftChain.Create(code, options, options.ArithmeticFor(code.Graph), frames, width);
        (_window, _rounds) = (options.WindowFor(code), StopLimits.Rounds(code.Layout, options));
        _schedule = new Schedule(this, code.Layout, _window, _rounds);
        _scales = [.. Enumerable.Range(0, frames).Select(_ => new InputScale(code, options))];
        _results = new SoftDecodingResult[frames];
        _posterior = new float[code.BlockInformationLength(0)];
        _bits = new byte[_posterior.Length];
        _chain.Accepts = block => --_iterationsLeft <= 0 || (Check is not null && PassesCheck(block));
    }

    /// <summary>The frames that are decoded together.</summary>
    public int Frames => _scales.Length;

    public bool FollowsWave => _chain.FollowsWave;

    /// <summary>The a-posteriori LLRs of the block read last.</summary>
    public ArraySegment<float> Posterior { get; private set; } = ArraySegment<float>.Empty;

    /// <summary>What may stop the decoding of a single frame early.</summary>
    public IStopCheck? Check { get; set; }

    /// <summary>
    /// The most turbo iterations in all blocks of a frame together, for when neither the code nor the LLRs can be
    /// trusted to let decoding end soon. Every block gets one all the same.
    /// </summary>
    public long IterationBudget { get; set; } = long.MaxValue;

    /// <summary>Roughly the bytes that a receiver allocates. It throws if they are over the limit.</summary>
    public static long RequireAffordable(CoupledCode code, DecoderOptions options, int frames) =>
        SoftChain.RequireAffordable(code, options, options.ArithmeticFor(code.Graph), frames);

    /// <summary>What feeds a receiver of a single frame, a block at a time.</summary>
    public ChainDriver<float> CreateDriver() => new(_code.Layout, this, _window, _rounds);

    /// <summary>Takes another draw of the same code.</summary>
    public void Adopt(Layout layout) => _chain.Adopt(layout);

    /// <summary>Forgets the frames before.</summary>
    public void Begin()
    {
        foreach (InputScale scale in _scales)
        {
            scale.Begin();
        }

        (_iterationsLeft, _firstUnvisited) = (IterationBudget, 0);
        _results.AsSpan().Fill(new SoftDecodingResult(Converged: true, 0, 0));
    }

    /// <summary>What chooses a frame's gain.</summary>
    public InputScale Scale(int frame) => _scales[frame];

    /// <summary>Decodes <see cref="Frames"/> whole frames, after <see cref="Begin"/>.</summary>
    public void Decode<TFrames>(TFrames frames, CancellationToken cancellationToken)
        where TFrames : ISoftFrames, allows ref struct
    {
        _chain.CancellationToken = cancellationToken;
        _schedule.Run(new FramesInLanes<TFrames>(this, frames), cancellationToken);
    }

    /// <summary>The verdict on the blocks of a frame that have been read.</summary>
    public SoftDecodingResult Result(int frame) => _results[frame] with { Iterations = _chain.Iterations(frame) };

    public bool NeedsVisit(int block) => (_iterationsLeft > 0 || block >= _firstUnvisited) && _chain.NeedsVisit(block);

    public bool IsFinished(int block) => _chain.IsFinished(block);

    public void Visit(int block)
    {
        _firstUnvisited = Math.Max(_firstUnvisited, block + 1);
        _chain.Visit(block);
    }

    public void Load(int block, ReadOnlySpan<float> received)
    {
        if (block == 0)
        {
            Begin();
        }

        Load(block, 0, received);
    }

    public void Read(int block, Span<byte> information) => Read(block, 0, information);

    private bool PassesCheck(int block)
    {
        Span<float> llrs = _posterior.AsSpan(0, _code.BlockInformationLength(block));
        _chain.Read(block, 0, llrs);
        return Llr.Decide(llrs, _bits) > 0 && Check!.Accepts(_bits.AsSpan(0, llrs.Length));
    }

    private void Load(int block, int frame, ReadOnlySpan<float> llrs)
    {
        float gain = _scales[frame].Admit(block, llrs);
        _chain.Policy.ErasuresOnly = Array.TrueForAll(_scales, static scale => scale.ErasuresOnly);
        _chain.Load(block, frame, llrs, gain);
    }

    private void Read(int block, int frame, Span<byte> bits)
    {
        Posterior = new ArraySegment<float>(_posterior, 0, bits.Length);
        Span<float> llrs = Posterior;
        _chain.Read(block, frame, llrs);
        float least = Llr.Decide(llrs, bits);
        if (least < ClearLlr)
        {
            long undecided = _results[frame].UndecidedBits + (least == 0 ? llrs.Count(0f) : 0);
            _results[frame] = new SoftDecodingResult(Converged: false, undecided, 0);
        }

        TensorPrimitives.Multiply(llrs, 1 / _scales[frame].Gain(block), llrs);
    }

    private readonly ref struct FramesInLanes<TFrames>(SoftReceiver receiver, TFrames frames) : IFrameBlocks
        where TFrames : ISoftFrames, allows ref struct
    {
        private readonly TFrames _frames = frames;

        public void Load(int block)
        {
            for (int frame = 0; frame < receiver.Frames; frame++)
            {
                receiver.Load(block, frame, _frames.Received(block, frame));
            }
        }

        public void Read(int block)
        {
            Span<byte> bits = receiver._bits.AsSpan(0, receiver._code.BlockInformationLength(block));
            for (int frame = 0; frame < receiver.Frames; frame++)
            {
                receiver.Read(block, frame, bits);
                _frames.Decoded(block, frame, bits, receiver.Posterior);
            }
        }
    }
}
