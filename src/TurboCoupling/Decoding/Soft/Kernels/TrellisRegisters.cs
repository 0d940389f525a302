using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TurboCoupling;

/// <summary>
/// The state metrics of one recursion in one vector of lanes, and its steps. All is inlined, so they stay in registers.
/// </summary>
/// <remarks>
/// Branches are numbered as in <see cref="RscCode.Label"/>. The JIT stops inlining at about 900 locals, and makes one
/// for every call that is an argument of another, unless it is the last. That is why the labels are handed down as an
/// argument and taken apart without calls: a built-in code's are then constants before its steps are inlined, and only
/// their own case is. After a change, look for calls in the sweeps (<c>DOTNET_JitDisasm</c>).
/// </remarks>
[SkipLocalsInit]
internal unsafe struct TrellisRegisters<TVector, TMetric, TShape>
    where TVector : unmanaged
    where TMetric : struct, IPathMetric<TVector>
    where TShape : struct, ITrellisShape
{
    /// <summary>By input and parity: the metric of a branch, or of all paths over such branches without it.</summary>
    public TVector Of00, Of01, Of10, Of11;

    private ByState<TVector> _now, _next;
    private TVector _pivot;

    // The metrics in memory that the current action works on.
    private TVector* _memory;
    private nint _stride;

    private interface IAction
    {
        static abstract void Apply(
            ref TrellisRegisters<TVector, TMetric, TShape> r, ulong labels, int states, int state);
    }

    [MethodImpl(AggressiveInlining)]
    public void Load(TVector* point, nint stride)
    {
        _memory = point;
        _stride = stride;
        Each<LoadMetric>(0, TShape.States);
    }

    [MethodImpl(AggressiveInlining)]
    public void Store(TVector* point, nint stride)
    {
        _memory = point;
        _stride = stride;
        Each<StoreMetric>(0, TShape.States);
    }

    [MethodImpl(AggressiveInlining)]
    public void Step<TDirection>(TVector input, TVector parity, ulong labels)
    {
        (Of01, Of10, Of11) = (parity, input, TMetric.Times(input, parity));
        Each<Collect<TDirection>>(labels, TShape.States);
        Each<MoveOn>(0, TShape.States);
    }

    /// <summary>Takes a step whose input is 0, in a code where that leads from each state to a different one.</summary>
    [MethodImpl(AggressiveInlining)]
    public void StepOnZero<TDirection>(ulong labels)
    {
        Each<FollowZero<TDirection>>(labels, TShape.States);
        Each<MoveOn>(0, TShape.States);
    }

    /// <summary>
    /// Takes a side input, a 1 of which flips some bits of the state. That is alike in both directions.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public void StepOnSide(TVector input, int sideTaps)
    {
        Of10 = input;
        Each<Flip>((ulong)sideTaps, TShape.States);
        Each<MoveOn>(0, TShape.States);
    }

    /// <summary>Sums the paths on which the next side input is 0, and those on which it is 1.</summary>
    [MethodImpl(AggressiveInlining)]
    public void SumSidePaths(TVector* other, int sideTaps)
    {
        _memory = other;
        Each<AddSidePaths>((ulong)sideTaps, TShape.States);
    }

    [MethodImpl(AggressiveInlining)]
    public void Normalize()
    {
        Each<FindPivot>(0, TShape.States);
        _pivot = TMetric.Normalizer(_pivot);
        Each<NormalizeMetric>(0, TShape.States);
    }

    /// <summary>Sums the paths over the next step by their label, given the other recursion's metrics there.</summary>
    [MethodImpl(AggressiveInlining)]
    public void SumPaths<TDirection>(TVector* other, ulong labels)
    {
        _memory = other;
        Of00 = Of01 = Of10 = Of11 = TMetric.NoPath;
        Each<AddPaths<TDirection>>(labels, TShape.States);
    }

    /// <summary>The loop over the states, written out because only constant indices can name registers.</summary>
    [MethodImpl(AggressiveInlining)]
    private void Each<TAction>(ulong labels, int states)
        where TAction : struct, IAction
    {
        TAction.Apply(ref this, labels, states, 0);
        TAction.Apply(ref this, labels, states, 1);
        if (states > 2)
        {
            TAction.Apply(ref this, labels, states, 2);
            TAction.Apply(ref this, labels, states, 3);
        }

        if (states > 4)
        {
            Four<TAction>(labels, states, 4);
        }

        if (states > 8)
        {
            Four<TAction>(labels, states, 8);
            Four<TAction>(labels, states, 12);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void Four<TAction>(ulong labels, int states, int first)
        where TAction : struct, IAction
    {
        TAction.Apply(ref this, labels, states, first);
        TAction.Apply(ref this, labels, states, first + 1);
        TAction.Apply(ref this, labels, states, first + 2);
        TAction.Apply(ref this, labels, states, first + 3);
    }

    [MethodImpl(AggressiveInlining)]
    private readonly TVector Branch(int label) => label == 1 ? Of01 : label == 2 ? Of10 : Of11;

    /// <summary>Extends the paths to two states by branches with these labels, and merges them.</summary>
    [MethodImpl(AggressiveInlining)]
    private void Merge(int state, int first, int firstLabel, int second, int secondLabel)
    {
        TVector one = _now.Get(first), other = _now.Get(second), merged;
        if (firstLabel == 0)
        {
            merged = secondLabel == 0 ? TMetric.Plus(other, one) : TMetric.TimesPlus(other, Branch(secondLabel), one);
        }
        else
        {
            other = secondLabel == 0 ? other : TMetric.Times(other, Branch(secondLabel));
            merged = TMetric.TimesPlus(one, Branch(firstLabel), other);
        }

        _next.Set(state, merged);
    }

    /// <summary>
    /// Adds the paths over a branch to those with its label. The first of them has nothing to be added to.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private void Add(TVector near, TVector far, int label, bool isFirst)
    {
        TVector sum = label == 0 ? Of00 : Branch(label);
        sum = isFirst ? TMetric.Times(near, far) : TMetric.TimesPlus(near, far, sum);
        switch (label)
        {
            case 0: Of00 = sum; break;
            case 1: Of01 = sum; break;
            case 2: Of10 = sum; break;
            default: Of11 = sum; break;
        }
    }

    // The two branches that leave state 0 have different labels.
    [MethodImpl(AggressiveInlining)]
    private void Add<TDirection>(ulong labels, int branch, int from, int to)
    {
        if (typeof(TDirection) == typeof(Forward))
        {
            Add(_now.Get(from), _memory[to], (int)(labels >> (2 * branch)) & 3, isFirst: branch < 2);
        }
        else
        {
            Add(_now.Get(to), _memory[from], (int)(labels >> (2 * branch)) & 3, isFirst: branch < 2);
        }
    }

    private readonly struct LoadMetric : IAction
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(
            ref TrellisRegisters<TVector, TMetric, TShape> r, ulong labels, int states, int state) =>
            r._now.Set(state, r._memory[state * r._stride]);
    }

    private readonly struct StoreMetric : IAction
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref TrellisRegisters<TVector, TMetric, TShape> r, ulong labels, int states, int state)
        {
            // An address that is computed before a call is not folded into the store.
            TVector metric = r._now.Get(state);
            r._memory[state * r._stride] = metric;
        }
    }

    private readonly struct Collect<TDirection> : IAction
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref TrellisRegisters<TVector, TMetric, TShape> r, ulong labels, int states, int state)
        {
            if (typeof(TDirection) == typeof(Forward))
            {
                r.Merge(
                    state,
                    state >> 1,
                    (int)(labels >> (2 * state)) & 3,
                    (state + states) >> 1,
                    (int)(labels >> (2 * (state + states))) & 3);
            }
            else
            {
                r.Merge(
                    state,
                    (2 * state) & (states - 1),
                    (int)(labels >> (4 * state)) & 3,
                    ((2 * state) + 1) & (states - 1),
                    (int)(labels >> ((4 * state) + 2)) & 3);
            }
        }
    }

    private readonly struct FollowZero<TDirection> : IAction
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref TrellisRegisters<TVector, TMetric, TShape> r, ulong labels, int states, int state)
        {
            int from = typeof(TDirection) == typeof(Forward)
                ? (state + (states * ((int)(labels >> ((2 * state) + 1)) & 1))) >> 1
                : ((2 * state) + ((int)(labels >> ((4 * state) + 1)) & 1)) & (states - 1);
            r._next.Set(state, r._now.Get(from));
        }
    }

    private readonly struct Flip : IAction
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref TrellisRegisters<TVector, TMetric, TShape> r, ulong taps, int states, int state) =>
            r.Merge(state, state, 0b00, state ^ (int)taps, 0b10);
    }

    private readonly struct AddSidePaths : IAction
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref TrellisRegisters<TVector, TMetric, TShape> r, ulong taps, int states, int state)
        {
            r.Add(r._now.Get(state), r._memory[state], 0b00, isFirst: state == 0);
            r.Add(r._now.Get(state), r._memory[state ^ (int)taps], 0b10, isFirst: state == 0);
        }
    }

    private readonly struct MoveOn : IAction
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(
            ref TrellisRegisters<TVector, TMetric, TShape> r, ulong labels, int states, int state) =>
            r._now.Set(state, r._next.Get(state));
    }

    private readonly struct FindPivot : IAction
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref TrellisRegisters<TVector, TMetric, TShape> r, ulong labels, int states, int state)
        {
            // Assigning a field straight from a conditional would take its address and put the struct in memory.
            TVector pivot = state == 0 ? r._now.Get(0) : TMetric.Pivot(r._pivot, r._now.Get(state));
            r._pivot = pivot;
        }
    }

    private readonly struct NormalizeMetric : IAction
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(
            ref TrellisRegisters<TVector, TMetric, TShape> r, ulong labels, int states, int state) =>
            r._now.Set(state, TMetric.Normalize(r._now.Get(state), r._pivot));
    }

    private readonly struct AddPaths<TDirection> : IAction
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref TrellisRegisters<TVector, TMetric, TShape> r, ulong labels, int states, int state)
        {
            r.Add<TDirection>(labels, 2 * state, state, (2 * state) & (states - 1));
            r.Add<TDirection>(labels, (2 * state) + 1, state, ((2 * state) + 1) & (states - 1));
        }
    }
}
