namespace TurboCoupling;

/// <summary>Judges masks by the threshold of an endless chain, whose λ meets a rate exactly.</summary>
/// <param name="template">Gives all but λ and the puncturing.</param>
/// <param name="rate">The design rate.</param>
/// <param name="settings">The accuracy of the thresholds.</param>
internal sealed class MaskThresholds(Ensemble template, double rate, TrialSettings settings) : IMaskJudge
{
    // The masks that are judged side by side. It is fixed, so that the result does not depend on the cores. A larger
    // batch would use more of them, but judge more masks against a bar that is out of date.
    private const int BatchSize = 8;

    // The price of a candidate before its first iteration, in the units of ComponentTransfer.Work.
    private const double SetUpWork = 1e-4;

    // A mask's merit is its threshold less this share of 1 − R for each digit of the rarer kind. It is a choice that
    // gives up a trace of threshold for simple masks, since long ones would otherwise win by a hair.
    private const double DigitPrice = 2e-5;

    private readonly MaskSpace _space = new(template, rate);

    /// <summary>Whether any mask met the rate, with or without a threshold.</summary>
    public bool MetRate { get; private set; }

    public bool HasAlikeEncoders => template.HasAlikeEncoders;

    /// <summary>The best designs, the best first. None has the threshold 0.</summary>
    /// <param name="count">How many to keep.</param>
    /// <param name="budget">The <see cref="ComponentTransfer.Work"/> to spend at m = 1. Longer fronts get more.</param>
    /// <param name="report">Receives the share of the budget that is spent.</param>
    public Design[] Best(int count, double budget, Action<double>? report)
    {
        Ensemble random = new LambdaSearch(template, new LambdaGrid(template, rate), settings).Run().Best;
        return Array.ConvertAll(
            new MaskSearch(this, count, BatchSize, settings.Cancellation)
                .Run(_space.Seeds(random.Rho), budget * Math.Sqrt(Math.Max(1, template.Memory)), report),
            leader => new Design(_space.At(leader.Mask)!, leader.Merit + Price(leader.Mask)));
    }

    public bool Admits(PuncturingMask mask) => _space.At(mask) is not null;

    public (double? Merit, double Work) Judge(PuncturingMask mask, double? bar)
    {
        MetRate = true;
        Ensemble ensemble = _space.At(mask)!;
        var recursion = Recursion.Of(ensemble, chainLength: null, settings.Tolerance);
        var trial = new FrontTrial(recursion, rate, settings);
        double price = Price(mask);
        double? threshold = trial.ThresholdAbove(bar is double merit ? merit + price : 0);
        return (threshold - price, SetUpWork + recursion.Work);
    }

    private double Price(PuncturingMask mask) =>
        DigitPrice * (1 - rate) * (MaskShapes.Rarer(mask.Upper) + MaskShapes.Rarer(mask.Lower));
}
