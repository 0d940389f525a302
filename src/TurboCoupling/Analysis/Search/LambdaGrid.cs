namespace TurboCoupling;

/// <summary>
/// The coupling ratios at which a scheme can reach a rate: the round ones, in steps of 0.001 (finer if the range is
/// narrow), and the ends of the range where they are allowed. Points are numbered by their multiple of the step.
/// </summary>
internal sealed class LambdaGrid
{
    private const double Slack = 1e-9;

    private readonly double _rate;
    private readonly double _least;
    private readonly double _most;
    private readonly double _pointsPerUnit = 1000;

    /// <exception cref="ArgumentOutOfRangeException">No coupling ratio reaches the rate.</exception>
    public LambdaGrid(Ensemble template, double rate)
    {
        Ensemble.RequireRate(rate);
        _rate = rate;

        // Unpunctured, a block sends two parity bits for each input, which bounds its information.
        double free = 1 - template.Shortening;
        _least = Math.Max(0, free - (2 * rate / (1 - rate)));
        _most = template.Scheme == Scheme.Pic ? free / 2 : free;
        if (template.Scheme == Scheme.Pic && _least > _most + (Slack / 1e4))
        {
            throw Require.OutOfRange(
                nameof(rate),
                $"Rate {rate:G6} is below {free / (free + 4):G6}, the lowest that PIC reaches. Use PPC, or shorten more.");
        }

        if (template.Scheme == Scheme.Ppc && _most - _least < 1e-4)
        {
            throw Require.OutOfRange(nameof(rate), $"Rate {rate:G6} is too low to search; the least is 0.00005.");
        }

        while (template.Scheme == Scheme.Ppc && (_most - _least) * _pointsPerUnit < 100)
        {
            _pointsPerUnit *= 10;
        }

        First = (int)Math.Floor((_least * _pointsPerUnit) + Slack);
        Last = (int)Math.Ceiling((_most * _pointsPerUnit) - Slack) - (template.Scheme == Scheme.Ppc ? 1 : 0);
    }

    public int First { get; }

    public int Last { get; }

    public double Lambda(int point)
    {
        double round = point / _pointsPerUnit;
        return Math.Min(_most, round > _least - (Slack / 1e6) ? round : _least);
    }

    /// <summary>The template at one of the points, punctured to the rate.</summary>
    public Ensemble At(Ensemble template, int point) => template.WithLambda(Lambda(point)).WithRate(_rate);
}
