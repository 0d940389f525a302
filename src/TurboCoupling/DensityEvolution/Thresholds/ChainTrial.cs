namespace TurboCoupling;

/// <summary>Runs a fixed stretch of blocks with nothing after it: a whole chain, or one position of a window.</summary>
internal sealed class ChainTrial : Trial
{
    // The residual at which the first block of a window is finished; null for a whole chain.
    private readonly double? _windowTarget;

    // The profile at which each failed trial stopped. Decoding at a lower ε gets at least that far, so it can start
    // there and skip the iterations before.
    private readonly Stack<(double Epsilon, Profile Profile)> _starts = new();

    private ChainTrial(Recursion recursion, int blocks, double? windowTarget, TrialSettings settings)
        : base(recursion, recursion.StabilityLimit(windowTarget is null ? blocks : null, 1), settings)
    {
        _windowTarget = windowTarget;
        _starts.Push((1, Profile.Filled(recursion.Messages, blocks)));
    }

    protected override double DecodedResidual => _windowTarget ?? base.DecodedResidual;

    /// <summary>A terminated chain, all of which must decode.</summary>
    public static ChainTrial Terminated(Ensemble ensemble, int chainLength, TrialSettings settings)
    {
        var recursion = Recursion.Of(ensemble, chainLength, settings.Tolerance);
        return new(recursion, chainLength + ensemble.ClosingBlocks, windowTarget: null, settings);
    }

    /// <summary>The window at the start of a chain, whose first block must decode.</summary>
    public static ChainTrial FirstWindow(
        Ensemble ensemble, int window, ThresholdOptions options, TrialSettings settings)
    {
        var recursion = Recursion.Of(ensemble, options.ChainLength, settings.Tolerance);

        // Where blocks share their trellises, a window always leaves some erasures, and the options say how many may
        // stay. Elsewhere the first block must decode fully. The stability limit of a whole chain does not tell whether
        // it does, since its neighbours are not decoded, so it is iterated down to a tiny residual. Just beyond the
        // limit each decoder's message settles in proportion to the excess in ε, and the residual is the product of
        // two. Hence the square of a tenth of the tolerance.
        double target = recursion.SpreadsInformation
            ? options.WindowLoss
            : settings.Tolerance * settings.Tolerance / 100;
        return new(recursion, window, target, settings);
    }

    protected override bool Decodes(double epsilon, double margin)
    {
        while (_starts.Peek().Epsilon < epsilon)
        {
            _starts.Pop();
        }

        Profile profile = Profile.Filled(Recursion.Messages, 0);
        profile.CopyFrom(_starts.Peek().Profile);
        for (long iteration = 0, due = 0; ; iteration++)
        {
            int retired = IterateAndRetire(profile, epsilon);
            if (retired > 0 && (_windowTarget is not null || profile.Count == 0))
            {
                return true;
            }

            if (IsCheckDue(iteration, ref due) && IsStuck(profile, epsilon, margin))
            {
                _starts.Push((epsilon, profile));
                return false;
            }
        }
    }
}
