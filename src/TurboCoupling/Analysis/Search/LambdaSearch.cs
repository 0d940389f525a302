namespace TurboCoupling;

/// <summary>
/// Climbs to the best coupling ratio for one choice of component codes, in ever smaller steps. A ratio that does not
/// beat the best so far costs a single trial, and of equally good ratios the roundest is met first and stays.
/// </summary>
internal sealed class LambdaSearch(Ensemble template, LambdaGrid grid, double tolerance, CancellationToken cancellationToken)
{
    private const int CoarsestStep = 100;
    private static readonly int[] Steps = [50, 20, 10, 5, 2, 1];

    private readonly HashSet<int> _tried = [];
    private int _best = grid.Last;

    public Ensemble Best => grid.At(template, _best);

    public double Threshold { get; private set; }

    public LambdaSearch Climb(IProgress<double>? progress = null)
    {
        // The threshold can have more than one peak, so the whole range is scanned first.
        for (int point = (grid.Last + CoarsestStep - 1) / CoarsestStep * CoarsestStep; point > grid.First - CoarsestStep; point -= CoarsestStep)
        {
            Try(point);
        }

        for (int i = 0; i < Steps.Length; i++)
        {
            progress?.Report((i + 2.0) / (Steps.Length + 3));
            int step = Steps[i];
            while (Try(((_best / step) + 1) * step) || Try((_best - 1) / step * step))
            {
            }
        }

        return this;
    }

    public Design Describe() => new(Best, Threshold, grid.Lambda(Edge(grid.First - 1)), grid.Lambda(Edge(grid.Last + 1)));

    private bool Try(int point)
    {
        point = Math.Clamp(point, grid.First, grid.Last);
        if (!_tried.Add(point) || Front(point, out double limit).ThresholdAbove(Threshold, limit) is not double threshold)
        {
            return false;
        }

        (_best, Threshold) = (point, threshold);
        return true;
    }

    // The last point, on the way from the best one to `bad`, that is as good.
    private int Edge(int bad)
    {
        int good = _best;
        double epsilon = Threshold - Design.Margin;
        while (Math.Abs(bad - good) > 1)
        {
            int point = (good + bad) / 2;
            Trial front = Front(point, out double limit);
            (good, bad) = epsilon <= 0 || (limit > epsilon && front.Decodes(epsilon, tolerance / 4)) ? (point, bad) : (good, point);
        }

        return good;
    }

    private FrontTrial Front(int point, out double limit)
    {
        Ensemble ensemble = grid.At(template, point);
        var recursion = new TurboRecursion(ensemble);
        limit = Stability.Limit(recursion, null, 1 - ensemble.Rate);
        return new FrontTrial(recursion, tolerance, cancellationToken);
    }
}
