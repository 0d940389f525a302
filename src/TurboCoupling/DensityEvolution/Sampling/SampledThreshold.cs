namespace TurboCoupling;

/// <summary>Reduces the threshold of a chain of any length to searches on short ones, by sampling.</summary>
internal sealed class SampledThreshold
{
    // In dB. The stability limit is computed, and this is ample for the error of its tables.
    private const double LimitUncertainty = 0.001;

    private readonly Ensemble _ensemble;
    private readonly AwgnThresholdOptions _options;
    private readonly SamplingSettings _settings;
    private readonly StagedProgress _progress;
    private readonly SearchPlan _plan;
    private readonly bool _isCoupled, _hasOwnEnd;
    private long _searches;

    public SampledThreshold(
        Ensemble ensemble, AwgnThresholdOptions options, IProgress<double>? progress, CancellationToken cancellation)
    {
        (_ensemble, _options, _progress) = (ensemble, options, new StagedProgress(progress));
        int threads = options.Threads ?? Environment.ProcessorCount;
        _settings = new(
            options.Channel ?? new SampledAwgn(),
            Floor: Math.Min(1e-4, options.ToleranceDb / 200),
            threads,
            cancellation);
        _plan = new SearchPlan(options.ToleranceDb, ensemble.Memory, _progress);
        var recursion = Recursion.Of(ensemble);
        _isCoupled = recursion.IsCoupled;

        // The other chains end as they start.
        _hasOwnEnd = _isCoupled && recursion.CouplesParity && options.ChainLength is not null;
    }

    /// <summary>The threshold, or null if errors stay on any channel. Then erasures do too.</summary>
    public AwgnThreshold? Find()
    {
        ThresholdOptions rough = new() { ChainLength = _options.ChainLength, Tolerance = 1e-3 * (1 - _ensemble.Rate) };
        double erasures = DensityEvolution.Threshold(_ensemble, rough, null, _settings.Cancellation);
        if (erasures < rough.Tolerance)
        {
            return null;
        }

        double limit = StabilityLimit(), guess = AwgnChannel.WithCapacity(Math.Max(1e-6, 1 - erasures)).EsN0Db;
        int lastBlocks = 2 * (_ensemble.Memory + 1);
        (double esN0Db, double uncertainty) = _hasOwnEnd && _options.ChainLength <= lastBlocks
            ? (limit, 0)
            : Front(guess, limit);
        if (_hasOwnEnd)
        {
            // The last blocks must decode once a front has come that far.
            var end = Passage.OfAll(_ensemble, Math.Min(_options.ChainLength!.Value, lastBlocks), _settings);
            (esN0Db, double ofEnd) = Search(end, Math.Max(guess, esN0Db), esN0Db, done: 1);
            uncertainty = Math.Max(uncertainty, ofEnd);
        }

        double rate = _options.ChainLength is int length
            ? DensityEvolution.TerminatedRate(_ensemble, length)
            : _ensemble.Rate;
        double ebN0Db = AwgnChannel.FromEsN0(esN0Db).EbN0Db(rate);
        return new(ebN0Db, Math.Max(uncertainty, LimitUncertainty), isStabilityLimit: esN0Db == limit);
    }

    private (double EsN0Db, double Uncertainty) Front(double guess, double limit)
    {
        int? length = _isCoupled ? _options.ChainLength : 1;
        if (length > 4 * (_ensemble.Memory + 1))
        {
            // From some length on, the two ends decode before they feel each other.
            var endless = Passage.OfFirst(_ensemble, chainLength: null, _settings);
            _progress.BeginStage(0.05);
            _plan.Locate(NewSearch(endless, limit), guess);
            int enough = 2 * (endless.Reach + _ensemble.Memory);
            length = length < enough ? length : _hasOwnEnd ? enough : null;
        }

        return _hasOwnEnd
            ? Search(Passage.OfEitherEnd(_ensemble, length!.Value, _settings), guess, limit, done: 0.7)
            : Search(Passage.OfFirst(_ensemble, length, _settings), guess, limit, done: 1);
    }

    private (double EsN0Db, double Uncertainty) Search(Passage passage, double guess, double limit, double done)
    {
        SampledSearch search = NewSearch(passage, limit);
        _progress.BeginStage(done, share: 0.1);
        return _plan.Refine(search, _plan.Locate(search, guess), done);
    }

    private SampledSearch NewSearch(Passage passage, double limit) =>
        new(passage, limit, Rng.Derive(_options.Seed, _searches++), _progress);

    // Rare errors multiply as rare erasures do when ε is the channel's Bhattacharyya parameter.
    private double StabilityLimit()
    {
        int? length = _options.ChainLength;
        int? blocks = length is null ? null : Math.Min(length.Value, FrontTrial.LongStretch(_ensemble.Memory));
        var recursion = Recursion.Of(_ensemble, _ensemble.ClosingBlocks > 0 ? length : blocks);
        return _settings.Channel.EsN0DbAt(recursion.StabilityLimit(blocks, high: 1));
    }
}
