using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace TurboCoupling;

/// <summary>95% intervals for error rates.</summary>
internal static class ConfidenceIntervals
{
    private const double Tail = 0.025;

    // A few draws that happen to be alike would hide how much draws differ. So the variance that is seen is averaged
    // with the one that is expected, which counts as this many draws. This and the next constant are choices between
    // the intervals' width and their coverage, which docs/validation.md lists and CoverageTests checks.
    private const double PriorDraws = 2;

    // Part of the variance between draws is that between frames, which even one draw shows well. So the estimate is
    // credited with this many more degrees of freedom.
    private const double FreedomFromFrames = 3;

    // With parameters above these, the incomplete beta function converges too slowly or loses its digits. The normal
    // and the gamma distribution, which are its limits, are accurate there.
    private const double NearlyNormal = 2000, NearlyGamma = 1e7;

    /// <summary>The exact binomial interval; the counts need not be whole.</summary>
    public static ErrorRate ClopperPearson(double errors, double trials) => new(
        trials == 0 ? 0 : errors / trials,
        errors == 0 ? 0 : BetaQuantile(errors, trials - errors + 1, Tail),
        errors >= trials ? 1 : BetaQuantile(errors + 1, trials - errors, 1 - Tail));

    /// <summary>
    /// Korn and Graubard's interval for clustered samples: Clopper–Pearson on the number of independent trials that
    /// would give the variance seen between frames, or between draws if that is larger.
    /// </summary>
    public static ErrorRate Clustered(
        double errors, double squaredErrors, double trials, double frames, SharedDraws? draws = null)
    {
        if (errors == 0)
        {
            return ClopperPearson(0, frames * (draws is { } clean ? WorthOfCleanFrames(clean.Count) : 1));
        }

        // n independent trials give the rate a variance of p(1 − p)/n, which is solved for n. An estimated variance is
        // itself uncertain, so n is lowered as far as widens a normal interval to Student's.
        double rate = errors / trials, squaredMean = errors * errors / frames;
        double Independent(double frameVariance, double freedom) => frameVariance > 0
            ? rate * (1 - rate) * trials * trials / (frameVariance * frames) * Math.Pow(NormalOverStudent(freedom), 2)
            : frames;

        double variance = frames > 1 ? (squaredErrors - squaredMean) / (frames - 1) : 0;
        double independent = Math.Clamp(Independent(variance, frames - 1), frames, trials);
        if (draws is var (count, squares, spread))
        {
            // The mean square between draws, as in an analysis of variance.
            double expected = variance + (squaredMean / count * Math.Pow(spread * (1 - rate), 2));
            double freedom = count - 1 + PriorDraws;
            double between = (Math.Max(0, squares - squaredMean) + (PriorDraws * expected)) / freedom;
            independent = Math.Min(independent, Math.Max(count, Independent(between, freedom + FreedomFromFrames)));
        }

        return ClopperPearson(rate * independent, independent) with { Value = rate };
    }

    private static double NormalOverStudent(double freedom) =>
        freedom >= NearlyNormal ? 1 : Normal.InvCDF(0, 1, Tail) / StudentT.InvCDF(0, 1, freedom, Tail);

    // What a frame without errors is worth, as a share of an independent one. If the draws' rates are distributed
    // exponentially around p, then d draws with n frames in all show no error with chance (1 + np/d)^−d, where
    // independent frames would with exp(−np). This is the ratio of the two n at which that chance equals Tail.
    private static double WorthOfCleanFrames(double draws) =>
        -Math.Log(Tail) / draws / SpecialFunctions.Expm1(-Math.Log(Tail) / draws);

    private static double BetaQuantile(double a, double b, double probability) =>
        a > b ? 1 - BetaQuantile(b, a, 1 - probability)
        : a > NearlyNormal ? NearlyNormalQuantile(a, b, probability)
        : Invert(x => BetaDistribution(a, b, x), probability);

    // Abramowitz and Stegun, Handbook of Mathematical Functions, 26.5.22, with their letters.
    private static double NearlyNormalQuantile(double a, double b, double probability)
    {
        double y = -Normal.InvCDF(0, 1, probability);
        double lambda = ((y * y) - 3) / 6;
        double ofA = 1 / ((2 * a) - 1), ofB = 1 / ((2 * b) - 1);
        double h = 2 / (ofA + ofB);
        double w = (y * Math.Sqrt(h + lambda) / h) - ((ofB - ofA) * (lambda + (5.0 / 6) - (2 / (3 * h))));
        return a / (a + (b * Math.Exp(2 * w)));
    }

    private static double BetaDistribution(double a, double b, double x)
    {
        if (b <= NearlyGamma)
        {
            return SpecialFunctions.BetaRegularized(a, b, x);
        }

        // The distribution has reached 1 long before x = 1/2, and the cap keeps the logarithm finite.
        double scaled = (b + ((a - 1) / 2)) * -SpecialFunctions.Log1p(-Math.Min(x, 0.5));
        return SpecialFunctions.GammaLowerRegularized(a, scaled);
    }

    // Solved for the logarithm, so that a rate of 1e-12 is as accurate as one of 0.1.
    private static double Invert(Func<double, double> distribution, double probability)
    {
        const double SmallestLog = -700;
        double Excess(double log) => distribution(Math.Exp(log)) - probability;
        return Excess(SmallestLog) >= 0 ? 0 : Math.Exp(Bisection.FindRoot(Excess, SmallestLog, 0, accuracy: 1e-7));
    }
}

/// <summary>The groups of frames that share a draw of the code.</summary>
/// <param name="Count">How many there are.</param>
/// <param name="Squares">The sum over them of the square of their errors over their frames.</param>
/// <param name="Spread">The deviation to expect between their rates, over the mean.</param>
internal readonly record struct SharedDraws(double Count, double Squares, double Spread);
