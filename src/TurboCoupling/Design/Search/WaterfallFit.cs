namespace TurboCoupling;

/// <summary>
/// Learns a <see cref="StallLaw"/> from frames that were lost or not, on any channels and at any block lengths. Not
/// thread-safe.
/// </summary>
/// <remarks>
/// It applies Bayes's rule to a grid of laws around the expected one. Each starts with a normal prior, in its limit and
/// in the logarithm of its width, and is multiplied by the likelihood of every outcome. So a few frames leave the
/// result near the expected law, and many overrule that.
/// </remarks>
internal sealed class WaterfallFit
{
    // The grid's points on each side of the expected law. They span ten standard deviations of the limit's prior, and
    // four of the width's.
    private const int LimitSteps = 100, WidthSteps = 10;

    // The standard deviation of the prior for the width's logarithm. It is a choice: a wider prior needs more frames.
    private const double WidthUncertainty = 0.15;

    // Every law gives each outcome at least this chance. Otherwise one frame that is lost for another reason could rule
    // out the right law.
    private const double OutlierChance = 1e-6;

    private readonly StallLaw[] _laws;
    private readonly double[] _logWeights;

    /// <param name="expected">The middle of the grid.</param>
    /// <param name="limitUncertainty">The standard deviation of its limit. The grid reaches ten times as far.</param>
    public WaterfallFit(StallLaw expected, double limitUncertainty)
    {
        (double Limit, double Width)[] grid =
        [
            .. from limit in Enumerable.Range(-LimitSteps, (2 * LimitSteps) + 1)
               from width in Enumerable.Range(-WidthSteps, (2 * WidthSteps) + 1)
               select (10.0 * limit / LimitSteps, 4.0 * width / WidthSteps),
        ];
        _laws = Array.ConvertAll(grid, at => new StallLaw(
            expected.Limit + (at.Limit * limitUncertainty), expected.Width * Math.Exp(at.Width * WidthUncertainty)));
        _logWeights = Array.ConvertAll(grid, at => -((at.Limit * at.Limit) + (at.Width * at.Width)) / 2);
    }

    /// <param name="capacity">That of the channel.</param>
    /// <param name="blockDeviation">That of the capacity which one of the simulated blocks meets.</param>
    /// <param name="exposure">The places at which a frame can stall.</param>
    /// <param name="frames">The frames that were simulated.</param>
    /// <param name="lost">Those that were lost.</param>
    public void Add(double capacity, double blockDeviation, int exposure, long frames, long lost)
    {
        for (int i = 0; i < _laws.Length; i++)
        {
            double survives = Math.Pow(1 - _laws[i].Chance(capacity, blockDeviation), exposure);
            survives = Math.Clamp(survives, OutlierChance, 1 - OutlierChance);
            _logWeights[i] += ((frames - lost) * Math.Log(survives)) + (lost * Math.Log(1 - survives));
        }
    }

    /// <summary>The mean of <see cref="StallLaw.Needs"/> over the laws, and its standard deviation.</summary>
    public (double Capacity, double Error) Needs(double deviations, double blockDeviation)
    {
        double most = _logWeights.Max(), total = 0, sum = 0, squares = 0;
        for (int i = 0; i < _laws.Length; i++)
        {
            double weight = Math.Exp(_logWeights[i] - most), capacity = _laws[i].Needs(deviations, blockDeviation);
            total += weight;
            sum += weight * capacity;
            squares += weight * capacity * capacity;
        }

        double mean = sum / total;
        return (mean, Math.Sqrt(Math.Max(0, (squares / total) - (mean * mean))));
    }
}
