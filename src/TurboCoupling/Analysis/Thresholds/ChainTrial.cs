namespace TurboCoupling;

/// <summary>Runs a fixed stretch of blocks with nothing after it: a whole chain, or one position of a window.</summary>
internal sealed class ChainTrial : Trial
{
    private readonly bool _isWindow;

    // Where each failure stopped. Decoding at a lower ε would come by there, so it can start there.
    private readonly Stack<(double Epsilon, Profile Profile)> _starts = new();

    private ChainTrial(Recursion recursion, int blocks, bool isWindow, Effort effort)
        : base(recursion, Stability.Limit(recursion, isWindow ? null : blocks, 1), effort)
    {
        _isWindow = isWindow;
        _starts.Push((1, Profile.Filled(recursion.Messages, blocks)));
    }

    // A window's first block must be stable beside blocks that are not decoded, which only running it down shows.
    protected override double Floor => _isWindow ? Tolerance * Tolerance / 100 : base.Floor;

    /// <summary>A terminated chain, all of which must decode.</summary>
    public static ChainTrial Terminated(Ensemble ensemble, int chainLength, Effort effort) =>
        new(new TurboRecursion(ensemble, chainLength), chainLength, isWindow: false, effort);

    /// <summary>The window at the start of a chain, whose first block must decode.</summary>
    public static ChainTrial FirstWindow(Ensemble ensemble, int? chainLength, int window, Effort effort) =>
        new(new TurboRecursion(ensemble, chainLength), window, isWindow: true, effort);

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
            if (Step(profile, epsilon) > 0 && (_isWindow || profile.Count == 0))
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
