namespace TurboCoupling;

/// <summary>
/// A tournament among all pairs of component codes of up to 8 states: a rough search for each pair, a finer one over
/// the split for the leaders, and a full one for the finalists.
/// </summary>
/// <remarks>
/// The rounds' sizes and tolerances are choices. More entrants or finer tolerances take longer, and make it less likely
/// that the best pair is dropped early. Tolerances are shares of the gap to capacity that the given codes leave, since
/// that is all there is to gain.
/// </remarks>
internal sealed class CodeSearch(
    Ensemble template, double rate, IProgress<double>? progress, CancellationToken cancellationToken)
{
    private const int MaxMemory = 3;
    private const int Leaders = 8;
    private const int Finalists = 3;

    private readonly LambdaGrid _grid = new(template, rate);

    /// <summary>One code for each transfer function, those with fewer states first.</summary>
    public static List<RscCode> DistinctCodes()
    {
        var codes = new List<RscCode>();
        for (int feedback = 3; feedback < 2 << MaxMemory; feedback += 2)
        {
            for (int feedForward = 1; feedForward < 2 << MaxMemory; feedForward += 2)
            {
                // A common factor cancels, and a code decodes like its mirror image in time.
                bool isMirror = (feedback, feedForward).CompareTo((Mirror(feedback), Mirror(feedForward))) < 0;
                if (AreCoprime(feedForward, feedback) && !isMirror)
                {
                    codes.Add(new RscCode(feedForward, feedback));
                }
            }
        }

        return [.. codes.OrderBy(code => code.Memory)];
    }

    public Design Run()
    {
        LambdaSearch given = Search(template, ThresholdOptions.DefaultTolerance, bar: 0);
        double gap = 1 - rate - given.Threshold;

        // Swapping the two codes only mirrors the split, so each pair comes once.
        List<RscCode> codes = DistinctCodes();
        var pairs = codes.SelectMany((code, i) => codes.Take(i + 1).Select(other => template.WithCode(code, other)));
        LambdaSearch[] leaders = Round(WithSplits(pairs, parts: 2), gap / 16, given.Threshold, Leaders, (0, 0.7));

        // The leaders are ranked only roughly, so the bar leaves them some room.
        var splits = WithSplits(leaders.Select(leader => leader.Best), parts: 10);
        double bar = leaders[0].Threshold - ((1 - rate - leaders[0].Threshold) / 4);
        LambdaSearch[] finalists = Round(splits, gap / 256, bar, Finalists, (0.7, 0.9));
        LambdaSearch winner = Round(finalists.Select(each => each.Best), tolerance: 0, bar: 0, keep: 1, (0.9, 1))[0];
        return (winner.Threshold > given.Threshold + ThresholdOptions.DefaultTolerance ? winner : given).Describe();
    }

    private static int Mirror(int taps) => RscCode.Reverse(taps, int.Log2(taps) + 1);

    // Euclid's algorithm on polynomials over GF(2).
    private static bool AreCoprime(int a, int b)
    {
        while (a != 0 && b != 0)
        {
            (a, b) = (Math.Max(a, b), Math.Min(a, b));
            a ^= b << (int.Log2(a) - int.Log2(b));
        }

        return a + b == 1;
    }

    private IEnumerable<Ensemble> WithSplits(IEnumerable<Ensemble> ensembles, int parts) =>
        Recursion.Of(template).CouplesParity
            ? from ensemble in ensembles
              from part in Enumerable.Range(0, parts + 1)
              select ensemble.WithSplit((double)(parts - part) / parts)
            : ensembles;

    // The entrants do not see each other's results, so the ranking is the same on any number of threads.
    private LambdaSearch[] Round(
        IEnumerable<Ensemble> field, double tolerance, double bar, int keep, (double From, double To) share)
    {
        LambdaSearch[] results = AllCores.Map(
            [.. field.Distinct()],
            (Ensemble entrant) => Search(entrant, Math.Max(tolerance, ThresholdOptions.DefaultTolerance), bar),
            done => progress?.Report(double.Lerp(share.From, share.To, done)),
            cancellationToken);
        return [.. results.OrderByDescending(result => result.Threshold).Take(keep)];
    }

    private LambdaSearch Search(Ensemble ensemble, double tolerance, double bar) =>
        new LambdaSearch(ensemble, _grid, new TrialSettings(tolerance, cancellationToken)).Run(bar);
}
