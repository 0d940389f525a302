using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TurboCoupling;

/// <summary>
/// The inner loops of BCJR for one code. Beliefs take one row a step, and state weights a row for each
/// state at each point between steps.
/// </summary>
internal abstract class TrellisKernel<T>
{
    /// <summary>Fills <paramref name="alpha"/> from its first point on.</summary>
    public abstract void Forward(ReadOnlySpan<T> input, ReadOnlySpan<T> parity, Span<T> alpha);

    /// <summary>Fills <paramref name="beta"/> from the point after the last step back.</summary>
    public abstract void Backward(ReadOnlySpan<T> input, ReadOnlySpan<T> parity, Span<T> beta);

    /// <summary>Finds what all other bits say of each input bit and, unless its span is empty, each parity bit.</summary>
    public abstract void Extrinsics(
        ReadOnlySpan<T> input,
        ReadOnlySpan<T> parity,
        ReadOnlySpan<T> alpha,
        ReadOnlySpan<T> beta,
        Span<T> inputExtrinsic,
        Span<T> parityExtrinsic);
}

/// <summary>The one kernel, which the JIT unrolls for each number system, vector width and trellis shape.</summary>
[SkipLocalsInit]
internal sealed unsafe class TrellisKernel<T, TVector, TMetric, TShape>(ulong labels) : TrellisKernel<T>
    where T : unmanaged
    where TVector : unmanaged
    where TMetric : struct, IMetric<T, TVector>
    where TShape : struct, ITrellisShape
{
    private interface IStateAction
    {
        static abstract void Apply(ref Step step, int state);
    }

    private interface IDirection
    {
        static abstract int Stride { get; }

        /// <summary>The weight that a state gets from its two branches.</summary>
        static abstract TVector Collect(ref Step step, int state);
    }

    private static int VectorsPerRow
    {
        [MethodImpl(AggressiveInlining)]
        get => SoftRows.Lanes * sizeof(T) / sizeof(TVector);
    }

    public override void Forward(ReadOnlySpan<T> input, ReadOnlySpan<T> parity, Span<T> alpha)
    {
        fixed (T* u = input, p = parity[..input.Length], weights = Points(alpha, input.Length))
        {
            Recurse<Forwards>((TVector*)u, (TVector*)p, (TVector*)weights, input.Length / SoftRows.Lanes);
        }
    }

    public override void Backward(ReadOnlySpan<T> input, ReadOnlySpan<T> parity, Span<T> beta)
    {
        int last = input.Length - SoftRows.Lanes;
        fixed (T* u = input[last..], p = parity[last..input.Length], weights = Points(beta, input.Length))
        {
            var end = (TVector*)(weights + (input.Length * TShape.States));
            Recurse<Backwards>((TVector*)u, (TVector*)p, end, input.Length / SoftRows.Lanes);
        }
    }

    public override void Extrinsics(
        ReadOnlySpan<T> input,
        ReadOnlySpan<T> parity,
        ReadOnlySpan<T> alpha,
        ReadOnlySpan<T> beta,
        Span<T> inputExtrinsic,
        Span<T> parityExtrinsic)
    {
        int length = input.Length;
        fixed (T* u = input, p = parity[..length], before = alpha[..(length * TShape.States)],
            after = beta.Slice(SoftRows.Lanes * TShape.States, length * TShape.States),
            ofInput = inputExtrinsic[..length], ofParity = parityExtrinsic.IsEmpty ? default : parityExtrinsic[..length])
        {
            Emit((TVector*)u, (TVector*)p, (TVector*)before, (TVector*)after, (TVector*)ofInput, (TVector*)ofParity, length / SoftRows.Lanes);
        }
    }

    private static Span<T> Points(Span<T> weights, int beliefs) => weights[..((beliefs + SoftRows.Lanes) * TShape.States)];

    // Written out because only constant indices let the JIT keep a step in registers.
    [MethodImpl(AggressiveInlining)]
    private static void ForEachState<TAction>(ref Step step)
        where TAction : struct, IStateAction
    {
        ForTwoStates<TAction>(ref step, 0);
        if (TShape.States > 2)
        {
            ForTwoStates<TAction>(ref step, 2);
        }

        if (TShape.States > 4)
        {
            ForTwoStates<TAction>(ref step, 4);
            ForTwoStates<TAction>(ref step, 6);
        }

        if (TShape.States > 8)
        {
            ForTwoStates<TAction>(ref step, 8);
            ForTwoStates<TAction>(ref step, 10);
            ForTwoStates<TAction>(ref step, 12);
            ForTwoStates<TAction>(ref step, 14);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void ForTwoStates<TAction>(ref Step step, int first)
        where TAction : struct, IStateAction
    {
        TAction.Apply(ref step, first);
        TAction.Apply(ref step, first + 1);
    }

    /// <summary>The belief in one bit of a label, from the paths by that bit and the other, and the other's belief.</summary>
    [MethodImpl(AggressiveInlining)]
    private static TVector Belief(TVector of00, TVector of01, TVector of10, TVector of11, TVector other) =>
        TMetric.Clip(TMetric.Over(TMetric.Plus(of10, TMetric.Times(of11, other)), TMetric.Plus(of00, TMetric.Times(of01, other))));

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Recurse<TDirection>(TVector* input, TVector* parity, TVector* weights, int steps)
        where TDirection : struct, IDirection
    {
        Unsafe.SkipInit(out Step step);
        step.Labels = labels;
        int row = TDirection.Stride * VectorsPerRow, point = row * TShape.States;
        for (; steps > 0; steps--, input += row, parity += row, weights += point)
        {
            for (nint part = 0; part < VectorsPerRow; part++)
            {
                step.From = weights + part;
                step.To = step.From + point;
                step.Of10 = input[part];
                step.Of01 = parity[part];
                step.Of11 = TMetric.Times(step.Of10, step.Of01);
                ForEachState<Collect<TDirection>>(ref step);
                step.Pivot = TMetric.Normalizer(step.Pivot);
                ForEachState<Normalize>(ref step);
            }
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Emit(
        TVector* input, TVector* parity, TVector* alpha, TVector* beta, TVector* ofInput, TVector* ofParity, int steps)
    {
        Unsafe.SkipInit(out Step step);
        step.Labels = labels;
        for (nint row = 0; row < steps * VectorsPerRow; row += VectorsPerRow)
        {
            for (nint part = 0; part < VectorsPerRow; part++)
            {
                step.From = alpha + (row * TShape.States) + part;
                step.To = beta + (row * TShape.States) + part;
                step.Of00 = step.Of01 = step.Of10 = step.Of11 = TMetric.NoPath;
                ForEachState<SumPaths>(ref step);
                ofInput[row + part] = Belief(step.Of00, step.Of01, step.Of10, step.Of11, parity[row + part]);
                if (ofParity != null)
                {
                    ofParity[row + part] = Belief(step.Of00, step.Of10, step.Of01, step.Of11, input[row + part]);
                }
            }
        }
    }

    // Branches are numbered as in RscCode.Label.
    private readonly struct Forwards : IDirection
    {
        public static int Stride => 1;

        [MethodImpl(AggressiveInlining)]
        public static TVector Collect(ref Step step, int state) => TMetric.Plus(
            step.Extend(state >> 1, state), step.Extend((state + TShape.States) >> 1, state + TShape.States));
    }

    private readonly struct Backwards : IDirection
    {
        public static int Stride => -1;

        [MethodImpl(AggressiveInlining)]
        public static TVector Collect(ref Step step, int state) => TMetric.Plus(
            step.Extend((2 * state) & (TShape.States - 1), 2 * state),
            step.Extend(((2 * state) + 1) & (TShape.States - 1), (2 * state) + 1));
    }

    private readonly struct Collect<TDirection> : IStateAction
        where TDirection : struct, IDirection
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref Step step, int state)
        {
            TVector weight = TDirection.Collect(ref step, state);
            Unsafe.Add(ref step.Next.First, state) = weight;
            step.Pivot = state == 0 ? weight : TMetric.Pivot(step.Pivot, weight);
        }
    }

    private readonly struct Normalize : IStateAction
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref Step step, int state) =>
            step.To[state * VectorsPerRow] = TMetric.Normalize(Unsafe.Add(ref step.Next.First, state), step.Pivot);
    }

    private readonly struct SumPaths : IStateAction
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref Step step, int state)
        {
            // The two branches that leave a state have opposite inputs and opposite parities.
            int label = step.Label(2 * state), onZero = (2 * state) + (label >> 1);
            TVector alpha = step.From[state * VectorsPerRow];
            TVector zero = TMetric.Times(alpha, step.To[(onZero & (TShape.States - 1)) * VectorsPerRow]);
            TVector one = TMetric.Times(alpha, step.To[((onZero ^ 1) & (TShape.States - 1)) * VectorsPerRow]);
            if (label is 0 or 3)
            {
                step.Of00 = TMetric.Plus(step.Of00, zero);
                step.Of11 = TMetric.Plus(step.Of11, one);
            }
            else
            {
                step.Of01 = TMetric.Plus(step.Of01, zero);
                step.Of10 = TMetric.Plus(step.Of10, one);
            }
        }
    }

    [InlineArray(1 << RscCode.MaxMemory)]
    private struct ByState
    {
        public TVector First;
    }

    /// <summary>One step of one vector of lanes.</summary>
    private struct Step
    {
        public TVector* From, To;

        public ByState Next;

        /// <summary>By input and parity: the weight of a branch, or of all the paths that take such a branch.</summary>
        public TVector Of00, Of01, Of10, Of11;

        public TVector Pivot;

        public ulong Labels;

        [MethodImpl(AggressiveInlining)]
        public readonly int Label(int branch) =>
            TrellisShape.Label(TShape.FixedLabels == 0 ? Labels : TShape.FixedLabels, branch);

        [MethodImpl(AggressiveInlining)]
        public readonly TVector Extend(int state, int branch)
        {
            int label = Label(branch);
            TVector weight = From[state * VectorsPerRow];
            return label == 0 ? weight : TMetric.Times(weight, label == 1 ? Of01 : label == 2 ? Of10 : Of11);
        }
    }
}
