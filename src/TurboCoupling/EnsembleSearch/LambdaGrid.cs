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
        RequireRate(template, rate);
        _rate = rate;
        _most = MostLambda(template);
        if (_most == 0)
        {
            return;
        }

        // A block sends at most two parity bits for each input, which bounds its information.
        bool openEnded = IsOpenEnded(template);
        _least = Math.Max(0, LambdaFor(template, rate, rho: 1));

        // The step is refined until a hundred of them fit below the end of the range, or into the range if it is open.
        while ((openEnded ? _most - _least : _most) * _pointsPerUnit < 100)
        {
            _pointsPerUnit *= 10;
        }

        First = (int)Math.Floor((_least + Rounding) * _pointsPerUnit);
        Last = (int)Math.Ceiling((_most - Rounding) * _pointsPerUnit) - (openEnded ? 1 : 0);
    }

    public int First { get; }

    public int Last { get; }

    // An open-ended scheme reaches any rate, but its range of λ shrinks with the rate, and the grid must become as
    // fine. So the search has a lower bound by choice.
    public static double LowestRate(Ensemble template) =>
        IsOpenEnded(template) ? 1e-4 : template.WithLambda(MostLambda(template)).WithRho(1).Rate;

    public static bool Reaches(Ensemble template, double rate) => rate >= LowestRate(template) * (1 - Rounding);

    public static void RequireRate(Ensemble template, double rate)
    {
        Ensemble.RequireRate(rate);
        if (template.Memory == 0)
        {
            template.WithRate(rate);
        }
        else if (!Reaches(template, rate))
        {
            string reason = IsOpenEnded(template)
                ? "that is searched"
                : $"that {template.Construction.Name} reaches. Use PPC, or shorten more";
            throw Require.OutOfRange(
                nameof(rate), $"Rate {rate:G6} is below {LowestRate(template):G6}, the lowest {reason}.");
        }
    }

    /// <summary>The end of the range of λ; 0 if λ changes nothing.</summary>
    public static double MostLambda(Ensemble template) =>
        template.Memory == 0 || template.Construction.RepeatsPerCoupledBit(template) == 0
            ? 0
            : (1 - template.Shortening) / template.Construction.InputsPerCoupledBit(template);

    /// <summary>The λ that gives a rate at a ρ, in range or not: the paper's (30), turned round.</summary>
    public static double LambdaFor(Ensemble template, double rate, double rho) =>
        (1 - template.Shortening - (2 * rho * rate / (1 - rate)))
        / template.Construction.RepeatsPerCoupledBit(template);

    public double Lambda(int point)
    {
        double round = point / _pointsPerUnit;
        return Math.Min(_most, round > _least - (Rounding / 100) ? round : _least);
    }

    /// <summary>The template at one of the points, punctured to the rate.</summary>
    public Ensemble At(Ensemble template, int point) => template.WithLambda(Lambda(point)).WithRate(_rate);

    // Whether no information is left at the end of the range, as in PPC, so that λ must stop short of it.
    private static bool IsOpenEnded(Ensemble template) =>
        MostLambda(template) > 0
        && template.Construction.RepeatsPerCoupledBit(template) == template.Construction.InputsPerCoupledBit(template);
}
