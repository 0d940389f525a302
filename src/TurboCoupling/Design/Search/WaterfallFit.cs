namespace TurboCoupling;

/// <summary>
/// Learns a <see cref="StallLaw"/> from frames that were lost or not, on any channels and at any block lengths, by
/// Bayes's rule on a grid of laws. Few frames leave it near the law that was expected. Not thread-safe.
/// </summary>
internal sealed class WaterfallFit
{
    private const int Limits = 100, Widths = 10;
    private const double WidthDoubt = 0.15;

    // No law rules an outcome out, or one freak frame would decide.
    private const double FreakChance = 1e-6;

    private readonly StallLaw[] _laws;
    private readonly double[] _logWeights;

    /// <param name="expected">The middle of the grid.</param>
    /// <param name="doubt">The standard deviation of its limit. The grid reaches ten times as far.</param>
    public WaterfallFit(StallLaw expected, double doubt)
    {
        (double Limit, double Width)[] grid =
        [
            .. from limit in Enumerable.Range(-Limits, (2 * Limits) + 1)
               from width in Enumerable.Range(-Widths, (2 * Widths) + 1)
               select (10.0 * limit / Limits, 4.0 * width / Widths),
        ];
        _laws = Array.ConvertAll(grid, at => new StallLaw(
            expected.Limit + (at.Limit * doubt), expected.Width * Math.Exp(at.Width * WidthDoubt)));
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
            survives = Math.Clamp(survives, FreakChance, 1 - FreakChance);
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
