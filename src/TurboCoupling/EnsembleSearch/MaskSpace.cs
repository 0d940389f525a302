using Fraction = (int Ones, int Length);

namespace TurboCoupling;

/// <summary>The masks with which a template meets a rate exactly. A mask fixes ρ, and λ does the rest.</summary>
internal sealed class MaskSpace(Ensemble template, double rate)
{
    private const double Rounding = 1e-12;

    // The most pairs of shares that seeds are made from. It is a choice, which bounds the time to list them.
    private const int MostFractions = 400;

    // Periods up to this length are tried in all shapes, up to a number for each pair of unequal shares. How a short
    // period falls on that of the code's feedback matters much, so an irregular shape can be the best.
    private const int ShortPeriod = 8;
    private const int MostShapes = 24;

    private readonly double _mostLambda = LambdaGrid.MostLambda(template);

    /// <summary>The template with this mask and the λ that meets the rate, or null if none does.</summary>
    public Ensemble? At(PuncturingMask mask) =>
        template.Takes(mask) && LambdaFor(mask.Rho) is double lambda
            ? template.WithLambda(lambda).WithPuncturing(mask)
            : null;

    /// <summary>Regular masks that meet the rate; first the simple ones whose share is close to a given ρ.</summary>
    public IEnumerable<(string Upper, string Lower)> Seeds(double rho)
    {
        var fractions = (_mostLambda > 0 ? FractionsInRange() : FractionsWithMean(rho))
            .OrderBy(pair => Penalty(pair.Upper, pair.Lower, rho))
            .Take(MostFractions);
        return fractions.SelectMany(pair => Shapes(pair.Upper, pair.Lower));
    }

    // Ranks the seeds, in units of a relative error in ρ. The terms are for missing ρ, for unequal shares in the two
    // streams, for many of the rarer digit (many shapes to try), and for long periods (slow to judge). The weights are
    // choices. They only decide which seeds are tried before the budget ends.
    private static double Penalty(Fraction upper, Fraction lower, double rho)
    {
        double first = upper.Ones / (upper.Length * rho), second = lower.Ones / (lower.Length * rho);
        int digits = MaskShapes.Rarer(upper.Ones, upper.Length) + MaskShapes.Rarer(lower.Ones, lower.Length);
        return Math.Abs(((first + second) / 2) - 1) + (0.1 * Math.Abs(first - second))
            + (0.015 * digits) + (0.0003 * (upper.Length + lower.Length));
    }

    private static IEnumerable<(string Upper, string Lower)> Shapes(Fraction upper, Fraction lower)
    {
        if (Math.Max(upper.Length, lower.Length) > ShortPeriod)
        {
            return MaskShapes.Regular(upper.Ones, upper.Length).Zip(MaskShapes.Regular(lower.Ones, lower.Length));
        }

        IEnumerable<string> uppers = MaskShapes.All(upper.Ones, upper.Length);
        return upper == lower
            ? uppers.Select(period => (period, period))
            : uppers.SelectMany(_ => MaskShapes.All(lower.Ones, lower.Length), (one, other) => (one, other))
                .Take(MostShapes);
    }

    /// <summary>For a scheme without λ: the pairs of shares whose mean is exactly ρ, the longer period first.</summary>
    private static IEnumerable<(Fraction Upper, Fraction Lower)> FractionsWithMean(double rho)
    {
        for (int length = 1; length <= PuncturingMask.MaxPeriod; length++)
        {
            for (int ones = 0; ones <= length && ones <= (2 * rho * length) + Rounding; ones++)
            {
                double rest = (2 * rho) - ((double)ones / length);
                for (int other = 1; other <= length && rest <= 1 + Rounding; other++)
                {
                    double otherOnes = Math.Round(rest * other);
                    if (Math.Abs((rest * other) - otherOnes) < Rounding * other)
                    {
                        yield return ((ones, length), ((int)otherOnes, other));
                    }
                }
            }
        }
    }

    /// <summary>
    /// For a scheme with λ: the pairs of shares at which some λ meets the rate. The two are equal, or in a short period
    /// the lower may have a one less.
    /// </summary>
    private IEnumerable<(Fraction Upper, Fraction Lower)> FractionsInRange() =>
        from length in Enumerable.Range(1, PuncturingMask.MaxPeriod)
        from ones in Enumerable.Range(1, length)
        from fewer in Enumerable.Range(0, length <= ShortPeriod ? 2 : 1)
        where LambdaFor((ones - (fewer / 2.0)) / length) is not null
        select ((ones, length), (ones - fewer, length));

    private double? LambdaFor(double rho)
    {
        if (_mostLambda == 0 || rho == 0)
        {
            return rho > 0 && Math.Abs(template.WithLambda(0).RhoFor(rate) - rho) < Rounding ? 0 : null;
        }

        double lambda = LambdaGrid.LambdaFor(template, rate, rho), round = Math.Round(lambda, 9);
        if (lambda < -Rounding || lambda > _mostLambda + Rounding)
        {
            return null;
        }

        // A ratio that is round but for rounding errors is made round. Adding 0 turns −0 into 0.
        return Math.Clamp(Math.Abs(round - lambda) < Rounding / 100 ? round : lambda, 0, _mostLambda) + 0.0;
    }
}
