using System.Collections.Concurrent;

namespace TurboCoupling;

/// <summary>
/// A candidate whose waterfall is being measured. It is simulated on short chains, and on shorter blocks if its own
/// are long, where frames are lost often enough to count; the fitted law carries the result to its real size.
/// </summary>
internal sealed class Contender
{
    // Frames are aimed at where about so many of a round's are lost, but never more than this share.
    private const double LossesPerRound = 25, MostFer = 0.4;

    private readonly Appraiser _appraiser;
    private readonly WaterfallFit _fit;
    private readonly Lazy<CoupledCode> _code;
    private readonly Lazy<(CoupledCode Code, FrameEngine Engine, StallModel Stalls)> _sample;
    private readonly ConcurrentBag<IFrameWorker> _workers = [];
    private readonly int _sampleLength;
    private long _batches, _iterations;

    /// <param name="candidate">The candidate.</param>
    /// <param name="sizer">Draws its codes.</param>
    /// <param name="appraiser">Gives the channel and the expected law.</param>
    /// <param name="longestBlock">The largest K to simulate.</param>
    /// <param name="seed">Picks the data and the noise.</param>
    /// <param name="code">Its code, if that is not to be drawn.</param>
    public Contender(
        Candidate candidate, Sizer sizer, Appraiser appraiser, int longestBlock, long seed, CoupledCode? code = null)
    {
        (Candidate, _appraiser) = (candidate, appraiser);
        bool shortens = candidate.BlockLength > longestBlock && Sizer.Holds(candidate.Ensemble, longestBlock);
        _sampleLength = shortens ? longestBlock : candidate.BlockLength;
        _fit = new WaterfallFit(appraiser.Law(candidate), appraiser.Doubt(candidate, _sampleLength));
        _code = new(() => code ?? sizer.Draw(candidate, candidate.BlockLength));
        _sample = new(() =>
        {
            int chainLength = (int)Math.Min(sizer.ChainLength, Math.Max(24, 5L * (candidate.Window ?? 1)));
            CoupledCode sample = (shortens ? sizer.Draw(candidate, longestBlock) : Code).Pinned(chainLength, seed);
            var options = new SimulationOptions
            {
                Channel = appraiser.Channel,
                Decoder = new() { Window = candidate.Window },
            };
            var frames = new FrameFormat(sample);
            return (sample, frames.CreateEngine(options), new StallModel(frames, options));
        });
    }

    public Candidate Candidate { get; }

    /// <summary>The code at its real size.</summary>
    public CoupledCode Code => _code.Value;

    /// <summary>The floor of <see cref="Code"/>, once it has been searched for.</summary>
    public ErrorFloor? Floor { get; set; }

    /// <summary>The blocks simulated so far.</summary>
    public long Blocks { get; private set; }

    /// <summary>The capacity at the waterfall, and its standard error.</summary>
    public (double Capacity, double Error) Need =>
        _fit.Needs(_appraiser.Deviations(Candidate), _appraiser.Deviation(Candidate, Candidate.BlockLength));

    /// <summary>The channel's parameter at the waterfall.</summary>
    public double Waterfall => _appraiser.Parameter(Need.Capacity, Candidate.Rate);

    public double? FloorBer => Floor?.At(_appraiser.Channel, Waterfall).Ber;

    public double Cost => _appraiser.Cost(Candidate, Need.Capacity, FloorBer);

    /// <summary>The work so far: roughly seconds on one core, but counted and not timed.</summary>
    public double Work => _batches * BatchWork;

    private CoupledCode Sample => _sample.Value.Code;

    private int BatchSize => _sample.Value.Engine.BatchSize;

    private double BatchWork => BatchSize * Sample.BlockCount
        * DecodingWork.OfBlock(Sample, _appraiser.IsNoisy, Blocks > 0 ? (double)_iterations / Blocks : null);

    /// <summary>Chooses the next batches and their channel.</summary>
    /// <param name="work">What they may take; there are none unless that is above 0.</param>
    /// <param name="roundWork">What the whole round takes. More of it lets them go further down the waterfall.</param>
    public Stretch Plan(double work, double roundWork)
    {
        double fer = Math.Clamp(LossesPerRound * BatchWork / (BatchSize * roundWork), 0.002, MostFer);
        double deviations = Appraiser.Deviations(Appraiser.Exposure(Candidate, Sample.ChainLength), fer);
        double capacity = _fit.Needs(deviations, _appraiser.Deviation(Candidate, _sampleLength)).Capacity;
        capacity = ScalingLaw.Inside(Math.Round(capacity, 5));
        int count = (int)Math.Ceiling(Math.Max(0, work) / BatchWork);
        return new Stretch(_batches, count, capacity, _appraiser.Parameter(capacity, Sample.Rate));
    }

    /// <summary>Simulates one batch. Only this may be called on several threads at once.</summary>
    public FrameOutcome[] Simulate(long batch, double parameter, CancellationToken cancellation)
    {
        IFrameWorker worker = _workers.TryTake(out IFrameWorker? idle) ? idle : _sample.Value.Engine.CreateWorker();
        var outcomes = new FrameOutcome[BatchSize];
        worker.Run(batch, [parameter], outcomes, cancellation);
        _workers.Add(worker);
        return outcomes;
    }

    /// <summary>Learns from the frames of a stretch.</summary>
    public void Add(Stretch stretch, FrameOutcome[] frames)
    {
        int lost = frames.Count(
            frame => Candidate.HasHighFloor ? _sample.Value.Stalls.HasStalled(frame) : frame.BitErrors > 0);
        int exposure = Appraiser.Exposure(Candidate, Sample.ChainLength);
        _fit.Add(stretch.Capacity, _appraiser.Deviation(Candidate, _sampleLength), exposure, frames.Length, lost);
        _batches += stretch.Count;
        _iterations += frames.Sum(frame => frame.Iterations);
        Blocks += (long)frames.Length * Sample.BlockCount;
    }

    /// <summary>Batches in a row on one channel.</summary>
    internal sealed record Stretch(long First, int Count, double Capacity, double Parameter);
}
