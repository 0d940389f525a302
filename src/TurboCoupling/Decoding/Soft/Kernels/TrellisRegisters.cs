using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TurboCoupling;

/// <summary>
/// The weights of one column of a recursion, and its steps. All is inlined, so they stay in registers.
/// </summary>
/// <remarks>
/// Branches are numbered as in <see cref="RscCode.Label"/>. With 16 states the JIT is close to the most locals that it
/// inlines, so after a change look for calls in the sweeps (<c>DOTNET_JitDisasm</c>).
/// </remarks>
[SkipLocalsInit]
internal unsafe struct TrellisRegisters<T, TVector, TMetric, TShape>
    where TVector : unmanaged
    where TMetric : struct, IMetric<T, TVector>
    where TShape : struct, ITrellisShape
{
    private ByState<TVector> _now, _next;

    // By input and parity: the weight of a branch, or of the rest of all paths over one.
    private TVector _of00, _of01, _of10, _of11;
    private TVector _pivot;

    // The weights in memory that the current action works on.
    private TVector* _memory;
    private nint _stride;
    private ulong _labels;

    [MethodImpl(AggressiveInlining)]
    public void Load(TVector* point, nint stride, ulong labels)
    {
        _memory = point;
        _stride = stride;
        _labels = TShape.FixedLabels == 0 ? labels : TShape.FixedLabels;
        Each<LoadWeight>();
    }

    [MethodImpl(AggressiveInlining)]
    public void Store(TVector* point, nint stride)
    {
        _memory = point;
        _stride = stride;
        Each<StoreWeight>();
    }

    [MethodImpl(AggressiveInlining)]
    public void StepForward(TVector input, TVector parity) => Step<CollectForward>(input, parity);

    /// <summary>Steps back over a row, and first finds the extrinsics that have somewhere to go.</summary>
    [MethodImpl(AggressiveInlining)]
    public void StepBackward(
        TVector* input, TVector* parity, nint at, TVector* alpha, TVector* ofInput, TVector* ofParity)
    {
        if (ofInput != null)
        {
            _memory = alpha;
            Each<SumPaths>();
            ofInput[at] = Belief(_of00, _of01, _of10, _of11, parity[at]);
            if (ofParity != null)
            {
                ofParity[at] = Belief(_of00, _of10, _of01, _of11, input[at]);
            }
        }

        Step<CollectBackward>(input[at], parity[at]);
    }

    /// <summary>The belief in one bit of a label, from the paths by label and the belief in the other bit.</summary>
    [MethodImpl(AggressiveInlining)]
    private static TVector Belief(TVector of00, TVector of01, TVector of10, TVector of11, TVector other)
    {
        TVector one = TMetric.Plus(of10, TMetric.Times(of11, other));
        return TMetric.Clip(TMetric.Over(one, TMetric.Plus(of00, TMetric.Times(of01, other))));
    }

    [MethodImpl(AggressiveInlining)]
    private void Each<TAction>()
        where TAction : struct, IStateAction<TrellisRegisters<T, TVector, TMetric, TShape>> =>
        EachState<TrellisRegisters<T, TVector, TMetric, TShape>>.Do<TAction>(ref this, TShape.States);

    [MethodImpl(AggressiveInlining)]
    private void Step<TCollect>(TVector input, TVector parity)
        where TCollect : struct, IStateAction<TrellisRegisters<T, TVector, TMetric, TShape>>
    {
        (_of01, _of10, _of11) = (parity, input, TMetric.Times(input, parity));
        Each<TCollect>();
        _pivot = TMetric.Normalizer(_pivot);
        Each<Normalize>();
    }

    [MethodImpl(AggressiveInlining)]
    private readonly TVector Extend(TVector weight, int label) =>
        label == 0 ? weight : TMetric.Times(weight, label == 1 ? _of01 : label == 2 ? _of10 : _of11);

    [MethodImpl(AggressiveInlining)]
    private void Collect(int state, TVector first, TVector second)
    {
        // Assigning a field straight from a conditional would take its address and put the struct in memory.
        TVector weight = TMetric.Plus(first, second), pivot = state == 0 ? weight : TMetric.Pivot(_pivot, weight);
        _next.Set(state, weight);
        _pivot = pivot;
    }

    // The two branches that leave a state have opposite inputs and opposite parities. State 0 has 00 and 11,
    // and state 1 most often has the first of the others.
    [MethodImpl(AggressiveInlining)]
    private void AddPaths(int state, int label, TVector withLabel, TVector withOpposite)
    {
        TVector zero = label < 2 ? withLabel : withOpposite, one = label < 2 ? withOpposite : withLabel;
        if (state == 0)
        {
            _of00 = withLabel;
            _of11 = withOpposite;
            _of01 = _of10 = TMetric.NoPath;
        }
        else if (label is 0 or 3)
        {
            _of00 = TMetric.Plus(_of00, zero);
            _of11 = TMetric.Plus(_of11, one);
        }
        else if (state == 1)
        {
            _of01 = zero;
            _of10 = one;
        }
        else
        {
            _of01 = TMetric.Plus(_of01, zero);
            _of10 = TMetric.Plus(_of10, one);
        }
    }

    private readonly struct LoadWeight : IStateAction<TrellisRegisters<T, TVector, TMetric, TShape>>
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref TrellisRegisters<T, TVector, TMetric, TShape> r, int state) =>
            r._now.Set(state, r._memory[state * r._stride]);
    }

    private readonly struct StoreWeight : IStateAction<TrellisRegisters<T, TVector, TMetric, TShape>>
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref TrellisRegisters<T, TVector, TMetric, TShape> r, int state) =>
            r._memory[state * r._stride] = r._now.Get(state);
    }

    private readonly struct CollectForward : IStateAction<TrellisRegisters<T, TVector, TMetric, TShape>>
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref TrellisRegisters<T, TVector, TMetric, TShape> r, int state) => r.Collect(
            state,
            r.Extend(r._now.Get(state >> 1), TrellisShape.Label(r._labels, state)),
            r.Extend(r._now.Get((state + TShape.States) >> 1), TrellisShape.Label(r._labels, state + TShape.States)));
    }

    private readonly struct CollectBackward : IStateAction<TrellisRegisters<T, TVector, TMetric, TShape>>
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref TrellisRegisters<T, TVector, TMetric, TShape> r, int state)
        {
            int label = TrellisShape.Label(r._labels, 2 * state);
            TVector even = r._now.Get((2 * state) & (TShape.States - 1));
            TVector odd = r._now.Get(((2 * state) + 1) & (TShape.States - 1));
            r.Collect(state, r.Extend(even, label), r.Extend(odd, label ^ 3));
        }
    }

    private readonly struct Normalize : IStateAction<TrellisRegisters<T, TVector, TMetric, TShape>>
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref TrellisRegisters<T, TVector, TMetric, TShape> r, int state) =>
            r._now.Set(state, TMetric.Normalize(r._next.Get(state), r._pivot));
    }

    private readonly struct SumPaths : IStateAction<TrellisRegisters<T, TVector, TMetric, TShape>>
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref TrellisRegisters<T, TVector, TMetric, TShape> r, int state)
        {
            TVector alpha = r._memory[state];
            TVector even = TMetric.Times(alpha, r._now.Get((2 * state) & (TShape.States - 1)));
            TVector odd = TMetric.Times(alpha, r._now.Get(((2 * state) + 1) & (TShape.States - 1)));
            r.AddPaths(state, TrellisShape.Label(r._labels, 2 * state), even, odd);
        }
    }
}
