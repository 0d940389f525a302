using System.Collections.Concurrent;

namespace TurboCoupling;

/// <summary>
/// Simulates numbered batches of one code for a <see cref="SimulatedCandidate"/>, and keeps count of the work. Unlike a
/// <see cref="Simulator"/> it leaves the threads to its caller, who runs many codes side by side.
/// </summary>
internal sealed class BatchSimulator
{
    private readonly SimulationOptions _options;
    private readonly FrameEngine _engine;
    private readonly StallModel _stalls;
    private readonly ConcurrentBag<IFrameWorker> _workers = [];
    private readonly bool _isLifted;
    private long _iterations, _iterationsOfDecoded, _decodedFrames;

    /// <param name="code">The code, with the seed of its data and noise.</param>
    /// <param name="candidate">Gives its window, and whether it is lifted.</param>
    /// <param name="channel">The channel.</param>
    public BatchSimulator(CoupledCode code, Candidate candidate, ChannelKind channel)
    {
        (Code, _isLifted) = (code, candidate.IsLifted);
        _options = new SimulationOptions { Channel = channel, Decoder = new() { Window = candidate.Window } };
        var frames = new FrameFormat(code);
        (_engine, _stalls) = (frames.CreateEngine(_options), new StallModel(frames, _options));
    }

    public CoupledCode Code { get; }

    public int BatchSize => _engine.BatchSize;

    /// <summary>The batches so far, and so the number of the next.</summary>
    public long Batches { get; private set; }

    public long Blocks => Batches * BatchSize * Code.BlockCount;

    /// <summary>The iterations on a block of a frame that did not stall; null if a soft decoder has had none.</summary>
    public double? Iterations =>
        _iterationsOfDecoded > 0 ? (double)_iterationsOfDecoded / (_decodedFrames * Code.BlockCount) : null;

    /// <summary>In the unit of <see cref="DecodingWork"/>.</summary>
    public double BatchWork
    {
        get
        {
            bool isNoisy = _options.Channel != ChannelKind.Bec;
            double passes = !isNoisy ? DecodingWork.AmongErasures(Code)
                : Batches > 0 ? (double)_iterations / Blocks
                : DecodingWork.UsualPasses;
            return BatchSize * Code.BlockCount * DecodingWork.OfBlock(Code, passes, isNoisy && !_isLifted);
        }
    }

    public bool HasStalled(FrameOutcome frame) => _stalls.HasStalled(frame);

    /// <summary>Simulates one batch. Only this may be called on several threads at once.</summary>
    public FrameOutcome[] Simulate(long batch, double parameter, CancellationToken cancellation)
    {
        IFrameWorker worker = _workers.TryTake(out IFrameWorker? idle) ? idle : _engine.CreateWorker();
        var outcomes = new FrameOutcome[BatchSize];
        worker.Run(batch, [parameter], outcomes, cancellation);
        _workers.Add(worker);
        return outcomes;
    }

    /// <summary>Counts the next batches.</summary>
    public void Add(FrameOutcome[] frames)
    {
        Batches += frames.Length / BatchSize;
        _iterations += frames.Sum(frame => frame.Iterations);
        _iterationsOfDecoded += frames.Where(frame => !HasStalled(frame)).Sum(frame => frame.Iterations);
        _decodedFrames += frames.Count(frame => !HasStalled(frame));
    }

    /// <summary>The passes that the erasure decoder makes over each trellis, counted in one more batch.</summary>
    public double PassesAmongErasures(double epsilon, CancellationToken cancellation)
    {
        var engine = new FoldedErasureEngine(Code, _options.Decoder, fixedCode: true);
        var worker = new FoldedErasureEngine.Worker(engine);
        worker.Run(0, [epsilon], new FrameOutcome[engine.BatchSize], cancellation);
        return (double)worker.Passes / (engine.BatchSize * Code.BlockCount * Code.Graph.Shape.Trellises.Length);
    }
}
