namespace TurboCoupling;

/// <summary>
/// Climbs to the best coupling ratio for one choice of component codes, in ever smaller steps. A ratio that does not
/// beat the best so far costs a single trial, and of equally good ratios the roundest is met first and stays.
/// </summary>
internal sealed class LambdaSearch(Ensemble template, LambdaGrid grid, TrialSettings settings)
{
    // The steps of the first scan and of the climb, in points of the grid. They are round, so that round ratios are
    // tried first. A finer scan would be less likely to miss a narrow peak, and take more trials.
    private const int ScanStep = 100;
    private static readonly int[] ClimbSteps = [50, 20, 10, 5, 2, 1];

    private readonly HashSet<int> _tried = [];
    private int _best = grid.Last;

    public Ensemble Best => grid.At(template, _best);

    public double Threshold { get; private set; }

    /// <summary>Searches the whole grid, but gives up early if no ratio of a first scan is above the bar.</summary>
    public LambdaSearch Run(double bar = 0, IProgress<double>? progress = null)
    {
        // The threshold can have more than one peak, so the climb starts from a scan.
        Threshold = bar;
        for (int i = (grid.Last + ScanStep - 1) / ScanStep; i >= grid.First / ScanStep; i--)
        {
            Try(i * ScanStep);
        }

        for (int i = 0; i < ClimbSteps.Length && Threshold > bar; i++)
        {
            progress?.Report((i + 2.0) / (ClimbSteps.Length + 3));
            for (bool rose = true; rose;)
            {
                int step = ClimbSteps[i];

                // Try the next multiple of the step above the best point, and then the next below.
                rose = Try(((_best / step) + 1) * step) || Try((_best - 1) / step * step);
            }
        }

        return this;
    }

    /// <summary>The best ratio, with the range around it that is as good.</summary>
    public Design Describe()
    {
        // Bisection from other bounds could differ in the last digit from what the ensemble gives by itself.
        double threshold = DensityEvolution.Threshold(Best, cancellationToken: settings.Cancellation);
        double good = threshold - Design.Margin;
        return new Design(Best, threshold, LastGood(good, grid.First - 1), LastGood(good, grid.Last + 1));
    }

    private bool Try(int point)
    {
        point = Math.Clamp(point, grid.First, grid.Last);
        if (!_tried.Add(point) || Front(point).ThresholdAbove(Threshold) is not double threshold)
        {
            return false;
        }

        (_best, Threshold) = (point, threshold);
        return true;
    }

    // The last ratio that decodes at ε, on the way from the best point to a bad one.
    private double LastGood(double epsilon, int bad)
    {
        int good = _best;
        while (Math.Abs(bad - good) > 1)
        {
            int point = (good + bad) / 2;
            (good, bad) = Front(point).Reaches(epsilon) ? (point, bad) : (good, point);
        }

        return grid.Lambda(good);
    }

    private FrontTrial Front(int point) => FrontTrial.Of(grid.At(template, point), settings);
}
