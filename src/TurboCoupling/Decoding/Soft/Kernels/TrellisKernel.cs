using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TurboCoupling;

/// <summary>
/// The inner loops of BCJR for one code, in <see cref="SoftRows"/>. Beliefs take a row for each step. A point between
/// two steps takes a row of weights for each state, and so does each step of the history.
/// </summary>
internal abstract class TrellisKernel<T>
{
    /// <summary>Carries <paramref name="point"/> through the steps, keeping its weights before each.</summary>
    public abstract void Forward(ReadOnlySpan<T> input, ReadOnlySpan<T> parity, Span<T> point, Span<T> history);

    /// <summary>
    /// Carries <paramref name="point"/> back through the steps. With the history of <see cref="Forward"/> it finds
    /// what all other bits say of each input and each parity, unless the span for that is empty.
    /// </summary>
    public abstract void Backward(
        ReadOnlySpan<T> input,
        ReadOnlySpan<T> parity,
        Span<T> point,
        ReadOnlySpan<T> history,
        Span<T> inputExtrinsic,
        Span<T> parityExtrinsic);
}

/// <summary>The one kernel, which the JIT specialises for each number system, vector width and trellis shape.</summary>
/// <remarks>Branches are numbered as in <see cref="RscCode.Label"/>.</remarks>
[SkipLocalsInit]
internal sealed unsafe class TrellisKernel<T, TVector, TMetric, TShape>(ulong labels) : TrellisKernel<T>
    where T : unmanaged
    where TVector : unmanaged
    where TMetric : struct, IMetric<T, TVector>
    where TShape : struct, ITrellisShape
{
    // A row wider than a vector is swept as several columns.
    private static int Columns
    {
        [MethodImpl(AggressiveInlining)]
        get => SoftRows.Lanes * sizeof(T) / sizeof(TVector);
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Forward(ReadOnlySpan<T> input, ReadOnlySpan<T> parity, Span<T> point, Span<T> history)
    {
        int length = input.Length;
        fixed (T* u = input, p = parity[..length], weights = point[..(SoftRows.Lanes * TShape.States)])
        fixed (T* alpha = history[..(length * TShape.States)])
        {
            for (int column = 0; column < Columns; column++)
            {
                Forward(new Rows(u, p, weights, alpha, length, column));
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Backward(
        ReadOnlySpan<T> input,
        ReadOnlySpan<T> parity,
        Span<T> point,
        ReadOnlySpan<T> history,
        Span<T> inputExtrinsic,
        Span<T> parityExtrinsic)
    {
        int length = input.Length;
        fixed (T* u = input, p = parity[..length], weights = point[..(SoftRows.Lanes * TShape.States)])
        fixed (T* alpha = history[..(length * TShape.States)])
        fixed (T* ofU = inputExtrinsic.IsEmpty ? default : inputExtrinsic[..length])
        fixed (T* ofP = parityExtrinsic.IsEmpty ? default : parityExtrinsic[..length])
        {
            for (int column = 0; column < Columns; column++)
            {
                Backward(new Rows(u, p, weights, alpha, length, column), Column(ofU, column), Column(ofP, column));
            }
        }
    }

    private static TVector* Column(T* rows, int column) => rows == null ? null : (TVector*)rows + column;

    [MethodImpl(AggressiveInlining)]
    private static void Each<TAction>(ref Registers r)
        where TAction : struct, IStateAction<Registers> => EachState<Registers>.Do<TAction>(ref r, TShape.States);

    [MethodImpl(AggressiveInlining)]
    private static void Step<TCollect>(ref Registers r, TVector input, TVector parity)
        where TCollect : struct, IStateAction<Registers>
    {
        (r.Of01, r.Of10, r.Of11) = (parity, input, TMetric.Times(input, parity));
        Each<TCollect>(ref r);
        r.Pivot = TMetric.Normalizer(r.Pivot);
        Each<Normalize>(ref r);
    }

    /// <summary>The belief in one bit of a label, from the paths by label and the belief in the other bit.</summary>
    [MethodImpl(AggressiveInlining)]
    private static TVector Belief(TVector of00, TVector of01, TVector of10, TVector of11, TVector other)
    {
        TVector one = TMetric.Plus(of10, TMetric.Times(of11, other));
        return TMetric.Clip(TMetric.Over(one, TMetric.Plus(of00, TMetric.Times(of01, other))));
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Forward(in Rows rows)
    {
        Unsafe.SkipInit(out Registers r);
        r.Labels = TShape.FixedLabels == 0 ? labels : TShape.FixedLabels;
        r.Point = rows.Point;
        r.History = rows.History;
        Each<LoadPoint>(ref r);
        TVector* input = rows.Input, parity = rows.Parity;
        for (nint at = 0, end = rows.End; at < end; at += Columns, r.History += Columns * TShape.States)
        {
            Each<Remember>(ref r);
            Step<CollectForward>(ref r, input[at], parity[at]);
        }

        Each<StorePoint>(ref r);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Backward(in Rows rows, TVector* ofInput, TVector* ofParity)
    {
        Unsafe.SkipInit(out Registers r);
        r.Labels = TShape.FixedLabels == 0 ? labels : TShape.FixedLabels;
        r.Point = rows.Point;
        r.History = rows.History + (rows.End * TShape.States);
        Each<LoadPoint>(ref r);
        TVector* input = rows.Input, parity = rows.Parity;
        for (nint at = rows.End; ;)
        {
            // With the exit here, the JIT leaves the weights in the same registers from step to step.
            if ((at -= Columns) < 0)
            {
                Each<StorePoint>(ref r);
                return;
            }

            if (ofInput != null)
            {
                r.History -= Columns * TShape.States;
                r.Of00 = r.Of01 = r.Of10 = r.Of11 = TMetric.NoPath;
                Each<SumPaths>(ref r);
                ofInput[at] = Belief(r.Of00, r.Of01, r.Of10, r.Of11, parity[at]);
                if (ofParity != null)
                {
                    ofParity[at] = Belief(r.Of00, r.Of10, r.Of01, r.Of11, input[at]);
                }
            }

            Step<CollectBackward>(ref r, input[at], parity[at]);
        }
    }

    private readonly struct LoadPoint : IStateAction<Registers>
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref Registers r, int state) => r.Now.Set(state, r.Point[state * Columns]);
    }

    private readonly struct StorePoint : IStateAction<Registers>
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref Registers r, int state) => r.Point[state * Columns] = r.Now.Get(state);
    }

    private readonly struct Remember : IStateAction<Registers>
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref Registers r, int state) => r.History[state] = r.Now.Get(state);
    }

    private readonly struct CollectForward : IStateAction<Registers>
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref Registers r, int state) => r.Collect(
            state,
            r.Extend(r.Now.Get(state >> 1), TrellisShape.Label(r.Labels, state)),
            r.Extend(r.Now.Get((state + TShape.States) >> 1), TrellisShape.Label(r.Labels, state + TShape.States)));
    }

    private readonly struct CollectBackward : IStateAction<Registers>
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref Registers r, int state)
        {
            int label = TrellisShape.Label(r.Labels, 2 * state);
            TVector even = r.Now.Get((2 * state) & (TShape.States - 1));
            TVector odd = r.Now.Get(((2 * state) + 1) & (TShape.States - 1));
            r.Collect(state, r.Extend(even, label), r.Extend(odd, label ^ 3));
        }
    }

    private readonly struct Normalize : IStateAction<Registers>
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref Registers r, int state) =>
            r.Now.Set(state, TMetric.Normalize(r.Next.Get(state), r.Pivot));
    }

    private readonly struct SumPaths : IStateAction<Registers>
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref Registers r, int state)
        {
            TVector alpha = r.History[state];
            TVector even = TMetric.Times(alpha, r.Now.Get((2 * state) & (TShape.States - 1)));
            TVector odd = TMetric.Times(alpha, r.Now.Get(((2 * state) + 1) & (TShape.States - 1)));
            r.AddPaths(TrellisShape.Label(r.Labels, 2 * state), even, odd);
        }
    }

    private readonly struct Rows(T* input, T* parity, T* point, T* history, int length, int column)
    {
        public readonly TVector* Input = Column(input, column), Parity = Column(parity, column);
        public readonly TVector* Point = Column(point, column);

        // The states of a column lie together, so that a sweep uses whole cache lines.
        public readonly TVector* History = Column(history, column * TShape.States);
        public readonly nint End = length / SoftRows.Lanes * Columns;
    }

    private struct Registers
    {
        public ByState<TVector> Now, Next;

        /// <summary>By input and parity: the weight of a branch, or of the rest of all paths over one.</summary>
        public TVector Of00, Of01, Of10, Of11;

        public TVector Pivot;
        public TVector* Point, History;
        public ulong Labels;

        [MethodImpl(AggressiveInlining)]
        public readonly TVector Extend(TVector weight, int label) =>
            label == 0 ? weight : TMetric.Times(weight, label == 1 ? Of01 : label == 2 ? Of10 : Of11);

        [MethodImpl(AggressiveInlining)]
        public void Collect(int state, TVector first, TVector second)
        {
            // Assigning a field straight from a conditional would take its address and put the struct in memory.
            TVector weight = TMetric.Plus(first, second), pivot = state == 0 ? weight : TMetric.Pivot(Pivot, weight);
            Next.Set(state, weight);
            Pivot = pivot;
        }

        // The two branches that leave a state have opposite inputs and opposite parities.
        [MethodImpl(AggressiveInlining)]
        public void AddPaths(int label, TVector withLabel, TVector withOpposite)
        {
            TVector zero = label < 2 ? withLabel : withOpposite, one = label < 2 ? withOpposite : withLabel;
            if (label is 0 or 3)
            {
                Of00 = TMetric.Plus(Of00, zero);
                Of11 = TMetric.Plus(Of11, one);
            }
            else
            {
                Of01 = TMetric.Plus(Of01, zero);
                Of10 = TMetric.Plus(Of10, one);
            }
        }
    }
}
