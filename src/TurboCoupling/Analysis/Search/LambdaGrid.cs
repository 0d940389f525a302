namespace TurboCoupling;

/// <summary>
/// The coupling ratios at which a scheme can reach a rate: the multiples of 0.001 (of less if the range is narrow), and
/// the ends of the range where they are allowed. Points are numbered by their multiple of the step.
/// </summary>
internal sealed class LambdaGrid
{
    private const double Rounding = 1e-13;

    private readonly double _rate;
    private readonly double _least;
    private readonly double _most;
    private readonly double _pointsPerUnit = 1000;

    /// <exception cref="ArgumentOutOfRangeException">No coupling ratio reaches the rate.</exception>
    public LambdaGrid(Ensemble template, double rate)
    {
        Ensemble.RequireRate(rate);
        _rate = rate;
        if (template.Scheme == Scheme.Turbo)
        {
            return;
        }

        // A block sends at most two parity bits for each input, which bounds its information.
        bool ppc = template.Scheme == Scheme.Ppc;
        double free = 1 - template.Shortening, leastRate = LowestRate(template);
        if (rate < leastRate * (1 - Rounding))
        {
            string reason = ppc ? "that is searched" : "that PIC reaches. Use PPC, or shorten more";
            throw Require.OutOfRange(nameof(rate), $"Rate {rate:G6} is below {leastRate:G6}, the lowest {reason}.");
        }

        _least = Math.Max(0, free - (2 * rate / (1 - rate)));
        _most = ppc ? free : free / 2;
        while ((ppc ? _most - _least : _most) * _pointsPerUnit < 100)
        {
            _pointsPerUnit *= 10;
        }

        // PPC stops short of the end of its range, where no information is left.
        First = (int)Math.Floor((_least + Rounding) * _pointsPerUnit);
        Last = (int)Math.Ceiling((_most - Rounding) * _pointsPerUnit) - (ppc ? 1 : 0);
    }

    public int First { get; }

    public int Last { get; }

    // PPC reaches any rate, but its range of ratios shrinks with the rate.
    public static double LowestRate(Ensemble template) => template.Scheme == Scheme.Ppc
        ? 1e-4
        : template.WithLambda(template.Scheme == Scheme.Pic ? (1 - template.Shortening) / 2 : 0).WithRho(1).Rate;

    public double Lambda(int point)
    {
        double round = point / _pointsPerUnit;
        return Math.Min(_most, round > _least - (Rounding / 100) ? round : _least);
    }

    /// <summary>The template at one of the points, punctured to the rate.</summary>
    public Ensemble At(Ensemble template, int point) => template.WithLambda(Lambda(point)).WithRate(_rate);
}
