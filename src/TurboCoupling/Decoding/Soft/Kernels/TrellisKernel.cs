using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TurboCoupling;

/// <summary>
/// The inner loops of BCJR for one code, in <see cref="SoftRows"/>. Beliefs take a row for each step, and state weights
/// a row for each state at each point between steps.
/// </summary>
internal abstract class TrellisKernel<T>
{
    /// <summary>Fills <paramref name="alpha"/> from its first point on.</summary>
    public abstract void Forward(ReadOnlySpan<T> input, ReadOnlySpan<T> parity, Span<T> alpha);

    /// <summary>Fills <paramref name="beta"/> from the point after the last step back.</summary>
    public abstract void Backward(ReadOnlySpan<T> input, ReadOnlySpan<T> parity, Span<T> beta);

    /// <summary>Finds what all other bits say of each input and, unless its span is empty, each parity.</summary>
    public abstract void Extrinsics(
        ReadOnlySpan<T> input,
        ReadOnlySpan<T> parity,
        ReadOnlySpan<T> alpha,
        ReadOnlySpan<T> beta,
        Span<T> inputExtrinsic,
        Span<T> parityExtrinsic);
}

/// <summary>The one kernel, which the JIT specialises for each number system, vector width and trellis shape.</summary>
/// <remarks>
/// States are written out in fours, because the JIT keeps named values in registers but not the items of an array.
/// Branches are numbered as in <see cref="RscCode.Label"/>.
/// </remarks>
internal sealed unsafe class TrellisKernel<T, TVector, TMetric, TShape>(ulong labels) : TrellisKernel<T>
    where T : unmanaged
    where TVector : unmanaged
    where TMetric : struct, IMetric<T, TVector>
    where TShape : struct, ITrellisShape
{
    private interface IDirection
    {
        static abstract int Stride { get; }

        /// <summary>The weight that a state gets over its two branches.</summary>
        static abstract TVector Collect(in Step step, int state);
    }

    private static int VectorsPerRow
    {
        [MethodImpl(AggressiveInlining)]
        get => SoftRows.Lanes * sizeof(T) / sizeof(TVector);
    }

    public override void Forward(ReadOnlySpan<T> input, ReadOnlySpan<T> parity, Span<T> alpha) =>
        Recurse<Forwards>(input, parity, alpha);

    public override void Backward(ReadOnlySpan<T> input, ReadOnlySpan<T> parity, Span<T> beta) =>
        Recurse<Backwards>(input, parity, beta);

    [MethodImpl(AggressiveOptimization)]
    public override void Extrinsics(
        ReadOnlySpan<T> input,
        ReadOnlySpan<T> parity,
        ReadOnlySpan<T> alpha,
        ReadOnlySpan<T> beta,
        Span<T> inputExtrinsic,
        Span<T> parityExtrinsic)
    {
        int length = input.Length, weights = length * TShape.States;
        fixed (T* u = input, p = parity[..length], ofU = inputExtrinsic[..length])
        fixed (T* ofP = parityExtrinsic.IsEmpty ? default : parityExtrinsic[..length])
        fixed (T* before = alpha[..weights], after = beta.Slice(SoftRows.Lanes * TShape.States, weights))
        {
            Emit((TVector*)u, (TVector*)p, (TVector*)before, (TVector*)after, (TVector*)ofU, (TVector*)ofP, length);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static int Label(ulong labels, int branch) =>
        TrellisShape.Label(TShape.FixedLabels == 0 ? labels : TShape.FixedLabels, branch);

    // As an argument, the number of states is constant early enough for the JIT not to expand the code of larger ones.
    [MethodImpl(AggressiveInlining)]
    private static void Advance<TDirection>(in Step step, TVector* to, int states)
        where TDirection : struct, IDirection
    {
        FourStates first = FourStates.Collect<TDirection>(step, 0), second = default, third = default, fourth = default;
        TVector pivot = first.Pivot;
        if (states > 4)
        {
            second = FourStates.Collect<TDirection>(step, 4);
            pivot = TMetric.Pivot(pivot, second.Pivot);
        }

        if (states > 8)
        {
            third = FourStates.Collect<TDirection>(step, 8);
            fourth = FourStates.Collect<TDirection>(step, 12);
            pivot = TMetric.Pivot(pivot, TMetric.Pivot(third.Pivot, fourth.Pivot));
        }

        TVector normalizer = TMetric.Normalizer(pivot);
        first.Store(to, normalizer);
        if (states > 4)
        {
            second.Store(to + (4 * VectorsPerRow), normalizer);
        }

        if (states > 8)
        {
            third.Store(to + (8 * VectorsPerRow), normalizer);
            fourth.Store(to + (12 * VectorsPerRow), normalizer);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void Recurse<TDirection>(ReadOnlySpan<T> input, ReadOnlySpan<T> parity, Span<T> weights)
        where TDirection : struct, IDirection
    {
        int length = input.Length;
        int firstStep = TDirection.Stride > 0 ? 0 : length - SoftRows.Lanes, firstPoint = TDirection.Stride > 0 ? 0 : length;
        fixed (T* u = input, p = parity[..length], points = weights[..((length + SoftRows.Lanes) * TShape.States)])
        {
            var from = (TVector*)(points + (firstPoint * TShape.States));
            Recurse<TDirection>((TVector*)(u + firstStep), (TVector*)(p + firstStep), from, length);
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Recurse<TDirection>(TVector* input, TVector* parity, TVector* from, int length)
        where TDirection : struct, IDirection
    {
        nint row = TDirection.Stride * VectorsPerRow, point = row * TShape.States;
        for (ulong given = labels; length > 0; length -= SoftRows.Lanes, input += row, parity += row, from += point)
        {
            nint part = 0;
            do
            {
                Advance<TDirection>(new Step(given, from + part, input[part], parity[part]), from + part + point, TShape.States);
            }
            while (++part < VectorsPerRow);
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Emit(
        TVector* input, TVector* parity, TVector* alpha, TVector* beta, TVector* ofInput, TVector* ofParity, int length)
    {
        ulong given = labels;
        for (nint row = 0, end = length / SoftRows.Lanes * VectorsPerRow; row < end; row += VectorsPerRow)
        {
            nint part = 0;
            do
            {
                nint at = row + part, point = (row * TShape.States) + part;
                var paths = new Paths(given, alpha + point, beta + point);
                paths.AddFourStates(0);
                paths.AddFourStates(4);
                paths.AddFourStates(8);
                paths.AddFourStates(12);
                ofInput[at] = paths.OfInput(parity[at]);
                if (ofParity != null)
                {
                    ofParity[at] = paths.OfParity(input[at]);
                }
            }
            while (++part < VectorsPerRow);
        }
    }

    private readonly struct Forwards : IDirection
    {
        public static int Stride => 1;

        [MethodImpl(AggressiveInlining)]
        public static TVector Collect(in Step step, int state) => TMetric.Plus(
            step.Extend(state >> 1, state), step.Extend((state + TShape.States) >> 1, state + TShape.States));
    }

    private readonly struct Backwards : IDirection
    {
        public static int Stride => -1;

        [MethodImpl(AggressiveInlining)]
        public static TVector Collect(in Step step, int state) => TMetric.Plus(
            step.Extend((2 * state) & (TShape.States - 1), 2 * state),
            step.Extend(((2 * state) + 1) & (TShape.States - 1), (2 * state) + 1));
    }

    /// <summary>A step of a recursion: the weights that it starts from, and those of its branches.</summary>
    [method: MethodImpl(AggressiveInlining)]
    private readonly struct Step(ulong labels, TVector* from, TVector input, TVector parity)
    {
        private readonly TVector _both = TMetric.Times(input, parity);

        [MethodImpl(AggressiveInlining)]
        public TVector Extend(int state, int branch)
        {
            int label = Label(labels, branch);
            TVector weight = from[state * VectorsPerRow];
            return label == 0 ? weight : TMetric.Times(weight, label == 1 ? parity : label == 2 ? input : _both);
        }
    }

    /// <summary>New weights, not yet normalised. A trellis of two states uses half.</summary>
    [method: MethodImpl(AggressiveInlining)]
    private readonly struct FourStates(TVector a, TVector b, TVector c, TVector d)
    {
        public TVector Pivot
        {
            [MethodImpl(AggressiveInlining)]
            get => TMetric.Pivot(TMetric.Pivot(a, b), TMetric.Pivot(c, d));
        }

        [MethodImpl(AggressiveInlining)]
        public static FourStates Collect<TDirection>(in Step step, int first)
            where TDirection : struct, IDirection
        {
            TVector a = TDirection.Collect(step, first), b = TDirection.Collect(step, first + 1);
            TVector c = TShape.States > 2 ? TDirection.Collect(step, first + 2) : a;
            TVector d = TShape.States > 2 ? TDirection.Collect(step, first + 3) : b;
            return new FourStates(a, b, c, d);
        }

        [MethodImpl(AggressiveInlining)]
        public void Store(TVector* to, TVector normalizer)
        {
            to[0] = TMetric.Normalize(a, normalizer);
            to[VectorsPerRow] = TMetric.Normalize(b, normalizer);
            if (TShape.States > 2)
            {
                to[2 * VectorsPerRow] = TMetric.Normalize(c, normalizer);
                to[3 * VectorsPerRow] = TMetric.Normalize(d, normalizer);
            }
        }
    }

    /// <summary>The weight of all paths by their input and parity at one step, without the beliefs in those two.</summary>
    [method: MethodImpl(AggressiveInlining)]
    private struct Paths(ulong labels, TVector* alpha, TVector* beta)
    {
        private TVector _of00 = TMetric.NoPath, _of01 = TMetric.NoPath, _of10 = TMetric.NoPath, _of11 = TMetric.NoPath;

        [MethodImpl(AggressiveInlining)]
        public readonly TVector OfInput(TVector parity) => Ratio(Either(_of10, _of11, parity), Either(_of00, _of01, parity));

        [MethodImpl(AggressiveInlining)]
        public readonly TVector OfParity(TVector input) => Ratio(Either(_of01, _of11, input), Either(_of00, _of10, input));

        [MethodImpl(AggressiveInlining)]
        public void AddFourStates(int first)
        {
            if (first < TShape.States)
            {
                Add(first);
                Add(first + 1);
            }

            if (first + 2 < TShape.States)
            {
                Add(first + 2);
                Add(first + 3);
            }
        }

        [MethodImpl(AggressiveInlining)]
        private static TVector Either(TVector withZero, TVector withOne, TVector belief) =>
            TMetric.Plus(withZero, TMetric.Times(withOne, belief));

        [MethodImpl(AggressiveInlining)]
        private static TVector Ratio(TVector one, TVector zero) => TMetric.Clip(TMetric.Over(one, zero));

        // The two branches that leave a state have opposite inputs and opposite parities.
        [MethodImpl(AggressiveInlining)]
        private void Add(int state)
        {
            int label = Label(labels, 2 * state), afterZero = ((2 * state) + (label >> 1)) & (TShape.States - 1);
            TVector weight = alpha[state * VectorsPerRow];
            TVector zero = TMetric.Times(weight, beta[afterZero * VectorsPerRow]);
            TVector one = TMetric.Times(weight, beta[(afterZero ^ 1) * VectorsPerRow]);
            if (label is 0 or 3)
            {
                (_of00, _of11) = (TMetric.Plus(_of00, zero), TMetric.Plus(_of11, one));
            }
            else
            {
                (_of01, _of10) = (TMetric.Plus(_of01, zero), TMetric.Plus(_of10, one));
            }
        }
    }
}
