namespace TurboCoupling;

/// <summary>
/// One trellis of a <see cref="Wiring"/>: the bits at each step, and the branches in both directions.
/// </summary>
internal sealed class TrellisWiring
{
    /// <summary>Stands for an input that is always zero, or a parity that is neither sent nor shared.</summary>
    public const int None = -1;

    private readonly Branch[] _leaving, _entering;

    public TrellisWiring(Trellis trellis, Step[] steps, int[] sentBefore)
    {
        (Code, Length, IsTerminated) = (trellis.Code, trellis.Length, trellis.TailSteps > 0);
        (Steps, SentBefore) = (steps, sentBefore);
        int states = Code.StateCount;

        // Branch b leads from state b / 2 to state b % states. Where the feedback is shorter than the register, two
        // branches with a zero input may enter one state. A search that walks backwards over zeros must take the one
        // that it can follow for ever, so those from recurrent states, which zero inputs come back to, are put first.
        int AfterZero(int state) => Code.Branch(state, 0) % states;
        int Settled(int state) => Enumerable.Range(0, states).Aggregate(state, (reached, _) => AfterZero(reached));
        HashSet<int> recurrent = [.. Enumerable.Range(0, states).Select(Settled)];
        IEnumerable<int> branches = Enumerable.Range(0, 2 * states);
        _leaving =
        [
            .. branches.OrderBy(branch => (branch / 2, Code.Label(branch) >> 1))
                .Select(branch => new Branch(branch % states, Code.Label(branch))),
        ];
        _entering =
        [
            .. branches.OrderBy(branch => (branch % states, Code.Label(branch) >> 1, !recurrent.Contains(branch / 2)))
                .Select(branch => new Branch(branch / 2, Code.Label(branch))),
        ];
    }

    public RscCode Code { get; }

    /// <summary>The steps before the tail.</summary>
    public int Length { get; }

    public bool IsTerminated { get; }

    /// <summary>All steps, those of the tail included.</summary>
    public Step[] Steps { get; }

    /// <summary>For each step and the end, the parities and tail bits that earlier steps send.</summary>
    public int[] SentBefore { get; }

    /// <summary>
    /// The two branches that leave or enter state s, at 2s and 2s + 1. One with a zero input comes first, so a walk
    /// over zeros always takes 2s.
    /// </summary>
    public Branch[] Branches(bool forward) => forward ? _leaving : _entering;

    /// <summary>The only branch that leaves a state in the tail.</summary>
    public Branch TailBranch(int state) => new(2 * state % Code.StateCount, Code.Label(2 * state));

    /// <summary>The bits of a step, each by its number in the block that owns it, or <see cref="None"/>.</summary>
    /// <param name="Input">The input.</param>
    /// <param name="Delay">How many blocks earlier the input's own block is.</param>
    /// <param name="Parity">The parity.</param>
    internal readonly record struct Step(int Input, int Delay, int Parity);

    /// <summary>The state at a branch's far end, and its <see cref="RscCode.Label"/>.</summary>
    internal readonly record struct Branch(int State, int Label)
    {
        public bool Input => Label >= 2;

        public bool Parity => (Label & 1) != 0;
    }
}
