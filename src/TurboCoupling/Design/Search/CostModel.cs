using MathNet.Numerics.Distributions;

namespace TurboCoupling;

/// <summary>
/// Gives a candidate one cost, by which all are ranked. It is in bits of channel capacity: the capacity that its
/// waterfall needs, plus prices for its floor, for the rate that it loses, and for its decoder's work. Immutable.
/// </summary>
/// <remarks>
/// Until a candidate has been simulated, its waterfall is taken from its threshold and the <see cref="StallLaw"/>.
/// Rules of thumb stand in for its work until that is counted, and for its floor until that is searched.
/// </remarks>
internal sealed class CostModel
{
    /// <summary>
    /// The factor by which mending is assumed to lower a floor, since only the winner is really mended. It is a round
    /// figure: docs/floor.md has gains of about 50 for swapping, and of 1.5 to 7 for rotating.
    /// </summary>
    public const double MendingGain = 100;

    /// <summary>A floor below this costs nothing.</summary>
    public const double HarmlessFloor = 1e-12;

    // These prices are preferences and not measurements: the capacity that is given up for a floor ten times lower, and
    // for half the decoder's work. They are shares of R(1 − R), the variance of what an erasure channel carries, so
    // that they suit every rate. At rate 1/2 the price of doubling a soft decoder's work is 0.002 bits, or 0.026 dB.
    // Erasures decode fast anyway, so their work is cheaper.
    private const double PricePerDecade = 0.004, PricePerDoubledSoftWork = 0.008, PricePerDoubledErasureWork = 0.002;

    // A short code has a wide waterfall, in which a small shift matters less, so it pays more for a decade of floor.
    // The extra price is this many standard deviations of the capacity that a whole window meets. It is a preference
    // too.
    private const double DeviationsPerDecade = 0.3;

    private readonly DesignRequest _request;
    private readonly double _capacityPerLogRate, _pricePerDecade, _pricePerDoubledWork;

    public CostModel(DesignRequest request)
    {
        _request = request;
        double variance = StallLaw.Variance(request.Rate);
        _pricePerDoubledWork = (IsNoisy ? PricePerDoubledSoftWork : PricePerDoubledErasureWork) * variance;
        _pricePerDecade = (PricePerDecade * variance)
            + (DeviationsPerDecade * StallLaw.BlockDeviation(request.Rate, request.Latency, IsNoisy));
        if (IsNoisy)
        {
            // At a given Eb/N0, a code with 1% less rate has 1% less Es/N0. The capacity's slope over ln(Es/N0) turns
            // that loss into the unit of the cost.
            const double Step = 0.01;
            var channel = AwgnChannel.WithCapacity(request.Rate);
            double gain = AwgnChannel.FromEsN0(channel.EsN0Db + (10 * Math.Log10(1 + Step))).Capacity - request.Rate;
            _capacityPerLogRate = gain / Step;
        }
    }

    public ChannelKind Channel => _request.Channel;

    public bool IsNoisy => Channel != ChannelKind.Bec;

    /// <summary>
    /// How often a frame is exposed to a stall: once for each position of its window, or for each uncoupled block.
    /// </summary>
    public static int Exposure(Candidate candidate, int chainLength) =>
        Math.Max(1, chainLength + candidate.Ensemble.ClosingBlocks + 1 - (candidate.Window ?? 1));

    /// <summary>
    /// How far out the stall law's normal tail must be, in its standard deviations, for frames to stall at a given
    /// rate. A frame with n exposures of chance p each survives with chance exp(−np).
    /// </summary>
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

    /// <summary>
    /// The standard deviation of the prior for the law's limit, if blocks of K steps are simulated. It is a choice: a
    /// wider prior needs more frames, and a narrower one trusts the expected law more.
    /// </summary>
    public double LimitUncertainty(Candidate candidate, int blockLength)
    {
        // The expected law describes a decoding wave. A short chain or a lone block has none, so less is known of it.
        bool hasWave = candidate.Window is not null && Exposure(candidate, _request.ChainLengthOrDefault) > 1;
        return double.Hypot(
            (hasWave ? 0.35 : 1) * Deviation(candidate, blockLength), StallLaw.LimitError(_request.Rate, IsNoisy));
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

        // A design rate below the one asked for needs less capacity, which the second term takes away again.
        return capacity + Math.Max(0, _request.Rate - ensemble.Rate)
            + (_capacityPerLogRate * Math.Log(_request.Rate / candidate.Rate))
            + (_pricePerDecade * decades) + (_pricePerDoubledWork * Math.Log2(steps * DecodingWork.OfStep(ensemble)));
    }

    /// <summary>The erasure probability or Eb/N0 of the channel with a capacity.</summary>
    public double Parameter(double capacity, double rate) =>
        Channel.ParameterAtCapacity(StallLaw.ClampCapacity(capacity), rate);

    // A rule of thumb for the BER of a floor that has not been searched. Light words are pairs of bits that only one
    // turbo code reads, and that lie a few feedback periods apart in both of its trellises. Their number in a block
    // grows with the square of the share of such bits, falls with the product of the periods, and does not depend on K,
    // so the BER falls as 1/K. Periods longer than those of the paper's code also make each word heavier. The square
    // for that and the factor 0.5 are rough guesses, which a search replaces for the finalists.
    private static double LikelyFloor(Candidate candidate)
    {
        const double PapersPeriods = 3 * 3;
        int periods = candidate.Ensemble.UpperCode.FeedbackPeriod * candidate.Ensemble.LowerCode.FeedbackPeriod;
        double heavier = candidate.HasHighFloor ? Math.Pow(Math.Max(1, periods / PapersPeriods), 2) : 1;
        return 0.5 * Math.Pow(candidate.Ensemble.Unshared, 2) / candidate.BlockLength / periods / heavier;
    }
}
