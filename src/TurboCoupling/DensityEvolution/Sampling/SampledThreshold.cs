namespace TurboCoupling;

/// <summary>Reduces the threshold of a chain of any length to searches on short ones, by sampling.</summary>
internal sealed class SampledThreshold
{
    // The least uncertainty that is reported, in dB. The stability limit is computed and not sampled, and this is ample
    // for the error of the tables that it comes from.
    private const double LimitUncertainty = 0.001;

    private readonly Ensemble _ensemble;
    private readonly AwgnThresholdOptions _options;
    private readonly SamplingSettings _settings;
    private readonly StagedProgress _progress;
    private readonly SearchPlan _plan;
    private readonly bool _isCoupled, _searchesEnd;
    private long _searches;

    public SampledThreshold(
        Ensemble ensemble, AwgnThresholdOptions options, IProgress<double>? progress, CancellationToken cancellation)
    {
        (_ensemble, _options, _progress) = (ensemble, options, new StagedProgress(progress));
        int threads = options.Threads ?? Environment.ProcessorCount;

        // Errors much rarer than this are too few in a population to be followed. Whether they die out is left to the
        // stability limit. The bound is a choice, which tightens with tolerances below the default.
        double decodedMmse = Math.Min(1e-4, options.ToleranceDb / 200);
        _settings = new(options.Channel ?? new SampledAwgn(), decodedMmse, threads, cancellation);
        _plan = new SearchPlan(options.ToleranceDb, ensemble.Memory, _progress);
        var recursion = Recursion.Of(ensemble);
        _isCoupled = recursion.IsCoupled;

        // The last blocks of PPC get no help with their parity, so its end may be weaker than its start and needs a
        // search of its own. The other chains end as they start.
        _searchesEnd = _isCoupled && recursion.CouplesParity && options.ChainLength is not null;
    }

    /// <summary>
    /// The threshold, or null if errors stay on any channel, which shows as an erasure threshold of 0.
    /// </summary>
    public AwgnThreshold? Find()
    {
        ThresholdOptions rough = new() { ChainLength = _options.ChainLength, Tolerance = 1e-3 * (1 - _ensemble.Rate) };
        double erasureThreshold = DensityEvolution.Threshold(_ensemble, rough, null, _settings.Cancellation);
        if (erasureThreshold < rough.Tolerance)
        {
            return null;
        }

        double limit = StabilityLimit();
        double guess = AwgnChannel.WithCapacity(Math.Max(1e-6, 1 - erasureThreshold)).EsN0Db;

        // A chain that is no longer than its end needs no front.
        int lastBlocks = 2 * (_ensemble.Memory + 1);
        (double esN0Db, double uncertainty) = _searchesEnd && _options.ChainLength <= lastBlocks
            ? (limit, 0)
            : Front(guess, limit);
        if (_searchesEnd)
        {
            // The last blocks must decode once a front has come that far.
            int endLength = Math.Min(_options.ChainLength!.Value, lastBlocks);
            var end = SampledTrial.UntilAllBlocks(_ensemble, endLength, _settings);
            (esN0Db, double ofEnd) = Search(end, Math.Max(guess, esN0Db), esN0Db, done: 1);
            uncertainty = Math.Max(uncertainty, ofEnd);
        }

        double rate = _options.ChainLength is int length
            ? DensityEvolution.TerminatedRate(_ensemble, length)
            : _ensemble.Rate;
        double ebN0Db = AwgnChannel.FromEsN0(esN0Db).EbN0Db(rate);
        return new(ebN0Db, Math.Max(uncertainty, LimitUncertainty), isStabilityLimit: esN0Db == limit);
    }

    /// <summary>The Es/N0 at which a decoding front starts to move through the chain.</summary>
    private (double EsN0Db, double Uncertainty) Front(double guess, double limit)
    {
        int? length = _isCoupled ? _options.ChainLength : 1;
        if (length > 4 * (_ensemble.Memory + 1))
        {
            // A coarse search on the endless chain shows how many blocks a front spans. In a chain with room for two
            // fronts, the ends do not feel each other, and more blocks change nothing. The endless chain then stands in
            // for it, or the shortest such chain if the far end matters.
            var endless = SampledTrial.UntilFirstBlock(_ensemble, chainLength: null, _settings);
            _progress.BeginStage(0.05);
            _plan.Locate(NewSearch(endless, limit), guess);
            int enough = 2 * (endless.BlocksFollowed + _ensemble.Memory);
            if (length >= enough)
            {
                length = _searchesEnd ? enough : null;
            }
        }

        return _searchesEnd
            ? Search(SampledTrial.UntilEitherEnd(_ensemble, length!.Value, _settings), guess, limit, done: 0.7)
            : Search(SampledTrial.UntilFirstBlock(_ensemble, length, _settings), guess, limit, done: 1);
    }

    private (double EsN0Db, double Uncertainty) Search(SampledTrial trial, double guess, double limit, double done)
    {
        SampledSearch search = NewSearch(trial, limit);
        _progress.BeginStage(done, share: 0.1);
        return _plan.Refine(search, _plan.Locate(search, guess), done);
    }

    private SampledSearch NewSearch(SampledTrial trial, double limit) =>
        new(trial, limit, Rng.Derive(_options.Seed, _searches++), _progress);

    // The Es/N0 below which the last few errors do not die out. They multiply from one iteration to the next as the
    // last few erasures do when ε is the channel's Bhattacharyya parameter, so the limit on erasures carries over.
    private double StabilityLimit()
    {
        int? length = _options.ChainLength;
        int? blocks = length is null ? null : Math.Min(length.Value, FrontTrial.LongStretch(_ensemble.Memory));

        // Schemes with closing blocks work the limit out from L itself. The others iterate a profile, for which a long
        // stretch is as good as any longer chain.
        var recursion = Recursion.Of(_ensemble, _ensemble.ClosingBlocks > 0 ? length : blocks);
        return _settings.Channel.EsN0DbAt(recursion.StabilityLimit(blocks, high: 1));
    }
}
