namespace TurboCoupling;

/// <summary>Runs a fixed stretch of blocks that has nothing after it: a whole chain, or one position of a window.</summary>
internal sealed class ChainTrial : Trial
{
    private readonly bool _isWindow;
    private readonly Profile _profile;

    // Where the last failure stopped. Decoding at any lower ε would come by here, so it can start here.
    private readonly Profile _stuck;

    /// <summary>A chain must decode all its blocks, and a window only its first.</summary>
    public ChainTrial(Recursion recursion, int blocks, bool isWindow, double tolerance, CancellationToken cancellationToken)
        : base(recursion, tolerance, cancellationToken)
    {
        _isWindow = isWindow;
        _profile = Profile.Filled(recursion.Messages, blocks);
        _stuck = Profile.Filled(recursion.Messages, blocks);
    }

    // A window's first block must be stable beside blocks that are not decoded, which only running it down shows.
    protected override double Floor => _isWindow ? Tolerance * Tolerance / 100 : base.Floor;

    public override bool Decodes(double epsilon, double margin)
    {
        _profile.CopyFrom(_stuck);
        for (long iteration = 0, due = 0; ; iteration++)
        {
            if (Step(_profile, epsilon) > 0 && (_isWindow || _profile.Count == 0))
            {
                return true;
            }

            if (IsDue(iteration, ref due) && IsStuck(_profile, epsilon, margin))
            {
                _stuck.CopyFrom(_profile);
                return false;
            }
        }
    }
}
