using MathNet.Numerics.Distributions;

namespace TurboCoupling;

/// <summary>
/// Puts all that matters of a candidate into one cost, in bits of channel capacity: what its waterfall needs, and
/// prices for its floor, its rate and its decoder's work. Before it is simulated, a scaling law stands in. Immutable.
/// </summary>
internal sealed class Appraiser
{
    // A floor below this costs nothing, and mending is taken to lower one by this factor.
    private const double HarmlessFloor = 1e-12, MendingGain = 100;

    // These are shares of the erasure channel's dispersion, so that they suit every rate.
    private const double PricePerDecade = 0.004, PricePerDoubledWork = 0.002;
    private const double NoisyOffset = 0.005, NoisyDoubt = 0.012, ErasureDoubt = 0.001;

    // Short codes have wide waterfalls, so a decade of floor is worth more of them: in deviations of a whole window.
    private const double DeviationsPerDecade = 0.3;

    private readonly DesignRequest _request;
    private readonly double _dispersion, _dispersionRatio, _capacityPerLogRate, _pricePerDecade;

    public Appraiser(DesignRequest request)
    {
        _request = request;
        _dispersion = NormalApproximation.Dispersion(ChannelKind.Bec, request.Rate);
        _dispersionRatio = NormalApproximation.Dispersion(request.Channel, request.Rate) / _dispersion;
        _pricePerDecade = (PricePerDecade * _dispersion)
            + (DeviationsPerDecade * Math.Sqrt(_dispersionRatio * _dispersion / request.Latency));
        if (IsNoisy)
        {
            // Eb/N0 charges a code for the rate that it loses.
            const double Step = 0.01;
            var channel = AwgnChannel.WithCapacity(request.Rate);
            double gain = AwgnChannel.FromEsN0(channel.EsN0Db + (10 * Math.Log10(1 + Step))).Capacity - request.Rate;
            _capacityPerLogRate = gain / Step;
        }
    }

    public ChannelKind Channel => _request.Channel;

    public bool IsNoisy => Channel != ChannelKind.Bec;

    /// <summary>The places at which a chain can stall: the positions of its window, or its uncoupled blocks.</summary>
    public static int Exposure(Candidate candidate, int chainLength) =>
        Math.Max(1, chainLength + candidate.Ensemble.ClosingBlocks + 1 - (candidate.Window ?? 1));

    /// <summary>How many of a normal tail's deviations keep a chain's frames to an error rate.</summary>
    public static double Deviations(int exposure, double fer) => -Normal.InvCDF(0, 1, -Math.Log(1 - fer) / exposure);

    /// <summary>The same for the waterfall of the chain that is asked for.</summary>
    public double Deviations(Candidate candidate) =>
        Deviations(Exposure(candidate, _request.ChainLengthOrDefault), CodeDesigner.WaterfallFer);

    /// <summary>The standard deviation of the capacity that a block of K steps meets.</summary>
    public double Deviation(Candidate candidate, int blockLength) => Math.Sqrt(
        _dispersionRatio * ScalingLaw.Variance(Math.Min(1 - candidate.Threshold, (1 + _request.Rate) / 2))
            / (blockLength * Candidate.BitsPerStep(candidate.Ensemble)));

    /// <summary>The scaling law before any simulation.</summary>
    public StallLaw Law(Candidate candidate)
    {
        // Fitted to simulations. A wave that spans more blocks averages over their luck.
        Ensemble ensemble = candidate.Ensemble;
        double width = ensemble.Memory == 0 ? 1.2
            : (ensemble.ClosingBlocks > 0 ? 1 : 0.92) * Math.Pow(2.0 / (ensemble.Memory + 1), 0.35);
        return new(1 - candidate.Threshold + candidate.Discount + (IsNoisy ? NoisyOffset * _dispersion : 0), width);
    }

    /// <summary>How far off the law's limit may be, seen from blocks of K steps.</summary>
    public double Doubt(Candidate candidate, int blockLength)
    {
        // The law is that of a wave, which a short chain or a lone block does not have.
        bool hasWave = candidate.Window is not null && Exposure(candidate, _request.ChainLengthOrDefault) > 1;
        return double.Hypot(
            (hasWave ? 0.35 : 1) * Deviation(candidate, blockLength),
            (IsNoisy ? NoisyDoubt : ErasureDoubt) * _dispersion);
    }

    /// <summary>The cost by the scaling law alone.</summary>
    public double Cost(Candidate candidate) => Cost(
        candidate, Law(candidate).Needs(Deviations(candidate), Deviation(candidate, candidate.BlockLength)), null);

    /// <param name="candidate">The candidate.</param>
    /// <param name="capacity">That of the channel at its waterfall.</param>
    /// <param name="floor">Its unmended floor there, if that has been searched for.</param>
    public double Cost(Candidate candidate, double capacity, double? floor)
    {
        Ensemble ensemble = candidate.Ensemble;
        double decades = Math.Log10(Math.Max(1, (floor ?? LikelyFloor(candidate)) / MendingGain / HarmlessFloor));
        double doublings = Math.Log2(DecodingWork.OfStep(ensemble) / ensemble.InformationShare);

        // A design rate below that asked for earns nothing.
        return capacity + Math.Max(0, _request.Rate - ensemble.Rate)
            + (_capacityPerLogRate * Math.Log(_request.Rate / candidate.Rate))
            + (_pricePerDecade * decades) + (PricePerDoubledWork * _dispersion * doublings);
    }

    /// <summary>The erasure probability or Eb/N0 of the channel with a capacity.</summary>
    public double Parameter(double capacity, double rate) =>
        Channel.ParameterAtCapacity(ScalingLaw.Inside(capacity), rate);

    // Light words are pairs of unshared bits that lie a few of the feedback's periods apart in both trellises.
    // Periods longer than those of the paper's code also make each such word heavier.
    private static double LikelyFloor(Candidate candidate)
    {
        const double PapersPeriods = 3 * 3;
        int periods = candidate.Ensemble.UpperCode.FeedbackPeriod * candidate.Ensemble.LowerCode.FeedbackPeriod;
        double heavier = candidate.HasHighFloor ? Math.Pow(Math.Max(1, periods / PapersPeriods), 2) : 1;
        return 0.5 * candidate.Unshared * candidate.Unshared / candidate.BlockLength / periods / heavier;
    }
}
