namespace TurboCoupling;

/// <summary>Runs a fixed stretch of blocks with nothing after it: a whole chain, or one position of a window.</summary>
internal sealed class ChainTrial : Trial
{
    // The residual at which the first block of a window is finished; null for a whole chain.
    private readonly double? _windowTarget;

    // Where each failure stopped. Decoding at a lower ε would come by there, so it can start there.
    private readonly Stack<(double Epsilon, Profile Profile)> _starts = new();

    private ChainTrial(Recursion recursion, int blocks, double? windowTarget, TrialSettings settings)
        : base(recursion, recursion.StabilityLimit(windowTarget is null ? blocks : null, 1), settings)
    {
        _windowTarget = windowTarget;
        _starts.Push((1, Profile.Filled(recursion.Messages, blocks)));
    }

    protected override double Floor => _windowTarget ?? base.Floor;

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
        // The first block must be stable beside blocks that are not decoded, which only running it down shows.
        var recursion = Recursion.Of(ensemble, options.ChainLength, settings.Tolerance);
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
            if (Step(profile, epsilon) > 0 && (_windowTarget is not null || profile.Count == 0))
            {
                return true;
            }

            if (IsDue(iteration, ref due) && IsStuck(profile, epsilon, margin))
            {
                _starts.Push((epsilon, profile));
                return false;
            }
        }
    }
}
