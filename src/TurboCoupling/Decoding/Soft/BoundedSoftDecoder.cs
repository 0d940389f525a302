namespace TurboCoupling;

/// <summary>The two ends of the frames in a <see cref="BoundedSoftDecoder"/>.</summary>
internal interface ILaneFrames
{
    /// <summary>Gives a block's true LLRs, frame after frame.</summary>
    void Receive(int block, Span<float> llrs);

    /// <summary>Takes the a-posteriori LLRs of a block's information.</summary>
    void Decoded(int block, int frame, ReadOnlySpan<float> llrs);
}

/// <summary>
/// Decodes a few frames side by side in 16 bits, and stops at a given number of iterations, since neither the code nor
/// the LLRs can be trusted to let it end soon. Not thread-safe.
/// </summary>
internal sealed class BoundedSoftDecoder : IChain, IFrameBlocks
{
    // Such a window decodes at the same crossover as the whole chain does, in half of the iterations.
    private const int WindowPerConstraint = 8;

    private readonly Layout _layout;
    private readonly SoftChain _chain;
    private readonly Schedule _schedule;
    private readonly float[] _llrs;
    private readonly int _frames;
    private ILaneFrames? _ends;
    private long _iterationsLeft;
    private int _firstUnvisited;

    public BoundedSoftDecoder(CoupledCode code, int frames)
    {
        (_layout, _frames) = (code.Layout, frames);
        DecoderOptions options = OptionsFor(code);
        int window = options.WindowFor(code);
        _chain = SoftChain.Create(code, options, options.ArithmeticFor(code.Graph), frames);
        _chain.Accepts = _ => --_iterationsLeft <= 0;
        _schedule = new Schedule(this, _layout, window, StopLimits.Rounds(_layout, options));
        _llrs = new float[frames * _layout.SentLength(0)];
    }

    /// <summary>Roughly the bytes that a decoder allocates.</summary>
    public static long Bytes(CoupledCode code, int frames) =>
        SoftReceiver.RequireAffordable(code, OptionsFor(code), frames);

    /// <summary>Decodes whole frames, with at most so many turbo iterations in all their blocks together.</summary>
    public void Decode(ILaneFrames frames, long iterations, CancellationToken cancellationToken)
    {
        (_ends, _iterationsLeft, _firstUnvisited) = (frames, iterations, 0);
        _chain.CancellationToken = cancellationToken;
        _schedule.Run(this, cancellationToken);
        _ends = null;
    }

    // Every block gets one iteration, without which it has nothing to read.
    public bool NeedsVisit(int block) => (_iterationsLeft > 0 || block >= _firstUnvisited) && _chain.NeedsVisit(block);

    public bool IsFinished(int block) => _chain.IsFinished(block);

    public void Visit(int block)
    {
        _firstUnvisited = Math.Max(_firstUnvisited, block + 1);
        _chain.Visit(block);
    }

    public void Load(int block)
    {
        int length = _layout.SentLength(block);
        _ends!.Receive(block, _llrs.AsSpan(0, _frames * length));
        for (int frame = 0; frame < _frames; frame++)
        {
            _chain.Load(block, frame, _llrs.AsSpan(frame * length, length), gain: 1);
        }
    }

    public void Read(int block)
    {
        Span<float> llrs = _llrs.AsSpan(0, _layout.InformationLength(block));
        for (int frame = 0; frame < _frames; frame++)
        {
            _chain.Read(block, frame, llrs);
            _ends!.Decoded(block, frame, llrs);
        }
    }

    private static DecoderOptions OptionsFor(CoupledCode code) => new()
    {
        Algorithm = SoftAlgorithm.MaxLog,
        LlrScale = 1,
        Window = code.Graph.IsCoupled ? WindowPerConstraint * (code.Graph.Memory + 1) : null,
    };
}
