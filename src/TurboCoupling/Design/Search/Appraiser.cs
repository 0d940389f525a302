using MathNet.Numerics.Distributions;

namespace TurboCoupling;

/// <summary>
/// Puts all that matters of a candidate into one cost, in bits of channel capacity: what its waterfall needs, and
/// prices for its floor, its rate and its decoder's work. Before it is simulated, the <see cref="StallLaw"/> stands in.
/// Immutable.
/// </summary>
internal sealed class Appraiser
{
    /// <summary>Mending is taken to lower a floor by this factor.</summary>
    public const double MendingGain = 100;

    /// <summary>A floor below this costs nothing.</summary>
    public const double HarmlessFloor = 1e-12;

    // The prices are what we are willing to pay, as shares of the erasure channel's variance, so that they suit every
    // rate. At rate 1/2 a soft decoder may take twice the work for 0.015 dB. Erasures decode fast enough anyway.
    private const double PricePerDecade = 0.004, PricePerDoubledSoftWork = 0.008, PricePerDoubledErasureWork = 0.002;

    // Short codes have wide waterfalls, so a decade of floor is worth more of them: in deviations of a whole window.
    private const double DeviationsPerDecade = 0.3;

    private readonly DesignRequest _request;
    private readonly double _capacityPerLogRate, _pricePerDecade, _pricePerDoubledWork;

    public Appraiser(DesignRequest request)
    {
        _request = request;
        double variance = StallLaw.Variance(request.Rate);
        _pricePerDoubledWork = (IsNoisy ? PricePerDoubledSoftWork : PricePerDoubledErasureWork) * variance;
        _pricePerDecade = (PricePerDecade * variance)
            + (DeviationsPerDecade * StallLaw.BlockDeviation(request.Rate, request.Latency, IsNoisy));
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

    /// <summary>The same for the chain that is asked for.</summary>
    public double Deviations(Candidate candidate, double fer = CodeDesigner.WaterfallFer) =>
        Deviations(Exposure(candidate, _request.ChainLengthOrDefault), fer);

    /// <summary>The standard deviation of the capacity that a block of K steps meets.</summary>
    public double Deviation(Candidate candidate, int blockLength) => StallLaw.BlockDeviation(
        Math.Min(1 - candidate.Threshold, (1 + _request.Rate) / 2),
        blockLength * Candidate.BitsPerStep(candidate.Ensemble),
        IsNoisy);

    /// <summary>The scaling law before any simulation.</summary>
    public StallLaw Law(Candidate candidate) => StallLaw.Expected(
        candidate.Ensemble,
        (long)_request.ChainLengthOrDefault + candidate.Ensemble.ClosingBlocks,
        1 - candidate.Threshold + candidate.Discount,
        IsNoisy);

    /// <summary>How far off the law's limit may be, seen from blocks of K steps.</summary>
    public double Doubt(Candidate candidate, int blockLength)
    {
        // The law is that of a wave, which a short chain or a lone block does not have.
        bool hasWave = candidate.Window is not null && Exposure(candidate, _request.ChainLengthOrDefault) > 1;
        return double.Hypot(
            (hasWave ? 0.35 : 1) * Deviation(candidate, blockLength), StallLaw.Doubt(_request.Rate, IsNoisy));
    }

    /// <summary>The cost by the scaling law alone.</summary>
    public double Cost(Candidate candidate) => Cost(
        candidate,
        Law(candidate).Needs(Deviations(candidate), Deviation(candidate, candidate.BlockLength)),
        floor: null,
        passes: null);

    /// <param name="candidate">The candidate.</param>
    /// <param name="capacity">That of the channel at its waterfall.</param>
    /// <param name="floor">The BER of its floor there once it is mended, if that has been searched for.</param>
    /// <param name="passes">Those over each trellis, if they have been counted.</param>
    public double Cost(Candidate candidate, double capacity, double? floor, double? passes)
    {
        Ensemble ensemble = candidate.Ensemble;
        double decades = Math.Log10(Math.Max(1, (floor ?? LikelyFloor(candidate) / MendingGain) / HarmlessFloor));
        double steps = DecodingWork.StepsPerBit(ensemble) * (passes ?? DecodingWork.UsualPasses);

        // A design rate below that asked for earns nothing.
        return capacity + Math.Max(0, _request.Rate - ensemble.Rate)
            + (_capacityPerLogRate * Math.Log(_request.Rate / candidate.Rate))
            + (_pricePerDecade * decades) + (_pricePerDoubledWork * Math.Log2(steps * DecodingWork.OfStep(ensemble)));
    }

    /// <summary>The erasure probability or Eb/N0 of the channel with a capacity.</summary>
    public double Parameter(double capacity, double rate) =>
        Channel.ParameterAtCapacity(StallLaw.Inside(capacity), rate);

    // Light words are pairs of unshared bits that lie a few of the feedback's periods apart in both trellises.
    // Periods longer than those of the paper's code also make each such word heavier.
    private static double LikelyFloor(Candidate candidate)
    {
        const double PapersPeriods = 3 * 3;
        int periods = candidate.Ensemble.UpperCode.FeedbackPeriod * candidate.Ensemble.LowerCode.FeedbackPeriod;
        double heavier = candidate.HasHighFloor ? Math.Pow(Math.Max(1, periods / PapersPeriods), 2) : 1;
        return 0.5 * Math.Pow(candidate.Ensemble.Unshared, 2) / candidate.BlockLength / periods / heavier;
    }
}
