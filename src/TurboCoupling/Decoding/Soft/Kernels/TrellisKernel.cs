using System.Diagnostics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TurboCoupling;

/// <summary>
/// The inner loops of BCJR for one code, in <see cref="SoftRows"/>. Beliefs take a row for each step. A point between
/// two steps takes a row of weights for each state.
/// </summary>
internal abstract class TrellisKernel<T>
{
    /// <summary>Carries <paramref name="point"/> through the steps.</summary>
    public abstract void Forward(ReadOnlySpan<T> input, ReadOnlySpan<T> parity, Span<T> point);

    /// <summary>Carries <paramref name="point"/> back through the steps.</summary>
    public abstract void Backward(ReadOnlySpan<T> input, ReadOnlySpan<T> parity, Span<T> point);

    /// <summary>Runs both recursions, and finds what all other bits say of each input and each parity.</summary>
    public abstract void Decode(in TrellisRun<T> run);
}

/// <summary>The operands of <see cref="TrellisKernel{T}.Decode"/>.</summary>
internal readonly ref struct TrellisRun<T>
{
    public required ReadOnlySpan<T> Input { get; init; }

    public required ReadOnlySpan<T> Parity { get; init; }

    public required Span<T> InputExtrinsic { get; init; }

    /// <summary>Empty if they are not wanted.</summary>
    public required Span<T> ParityExtrinsic { get; init; }

    /// <summary>The points before the first step and after the last. They are used up.</summary>
    public required Span<T> Ends { get; init; }

    /// <summary>Receives the points of both recursions when they have <see cref="Overlap"/> steps to go.</summary>
    public required Span<T> Edges { get; init; }

    public required int Overlap { get; init; }

    /// <summary>Room for a point at each step.</summary>
    public required Span<T> History { get; init; }
}

/// <summary>Makes a kernel sweep its columns one by one.</summary>
internal readonly struct OneColumn;

/// <summary>Makes two columns take turns, so that one works while the other waits on its step before.</summary>
internal readonly struct TwoColumns;

/// <summary>The one kernel, which the JIT specialises for each number system, vector width and trellis shape.</summary>
/// <remarks>
/// A row wider than a vector is swept as several columns. Each is decoded to its end before the next begins, so only
/// its own history must fit the cache.
/// </remarks>
[SkipLocalsInit]
internal sealed unsafe class TrellisKernel<T, TVector, TMetric, TShape, TAbreast>(ulong labels, int lanes)
    : TrellisKernel<T>
    where T : unmanaged
    where TVector : unmanaged
    where TMetric : struct, IMetric<T, TVector>
    where TShape : struct, ITrellisShape
    where TAbreast : struct
{
    private readonly int _columns = lanes * sizeof(T) / sizeof(TVector);

    // The sweeps test the type itself. Only that is known before the JIT inlines, and it would run out of locals on
    // the code of a second column that is not there.
    private static int Abreast
    {
        [MethodImpl(AggressiveInlining)]
        get => typeof(TAbreast) == typeof(TwoColumns) ? 2 : 1;
    }

    public override void Forward(ReadOnlySpan<T> input, ReadOnlySpan<T> parity, Span<T> point) =>
        Carry(input, parity, point, forward: true);

    public override void Backward(ReadOnlySpan<T> input, ReadOnlySpan<T> parity, Span<T> point) =>
        Carry(input, parity, point, forward: false);

    [MethodImpl(AggressiveOptimization)]
    public override void Decode(in TrellisRun<T> run)
    {
        // The sweeps run unchecked, so the room they need is checked here.
        int length = run.Input.Length, steps = length / lanes, point = TShape.States * lanes;
        Debug.Assert(length % lanes == 0 && (uint)run.Overlap <= steps, "The steps are not whole rows.");
        fixed (T* input = run.Input, parity = run.Parity[..length], history = run.History[..(length * TShape.States)])
        fixed (T* ends = run.Ends[..(2 * point)], edges = run.Edges[..(2 * point)])
        fixed (T* ofInput = run.InputExtrinsic[..length])
        fixed (T* ofParity = run.ParityExtrinsic.IsEmpty ? default : run.ParityExtrinsic[..length])
        {
            for (int column = 0; column < _columns; column += Abreast)
            {
                var rows = new Rows(input, parity, history, column);
                TVector* alpha = Column(ends, column), beta = Column(ends + point, column);
                Forward(rows, alpha, 0, steps - run.Overlap);
                CopyPoint(alpha, Column(edges, column));
                Forward(rows, alpha, steps - run.Overlap, steps);
                Backward(rows, beta, run.Overlap, steps, Column(ofInput, column), Column(ofParity, column));
                CopyPoint(beta, Column(edges + point, column));
                Backward(rows, beta, 0, run.Overlap, Column(ofInput, column), Column(ofParity, column));
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static TVector* Column(T* rows, int column) => rows == null ? null : (TVector*)rows + column;

    [MethodImpl(AggressiveOptimization)]
    private void Carry(ReadOnlySpan<T> input, ReadOnlySpan<T> parity, Span<T> point, bool forward)
    {
        fixed (T* inputs = input, parities = parity[..input.Length], weights = point[..(TShape.States * lanes)])
        {
            for (int column = 0; column < _columns; column += Abreast)
            {
                var rows = new Rows(inputs, parities, null, column);
                if (forward)
                {
                    Forward(rows, Column(weights, column), 0, input.Length / lanes);
                }
                else
                {
                    Backward(rows, Column(weights, column), 0, input.Length / lanes, null, null);
                }
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void CopyPoint(TVector* from, TVector* to)
    {
        for (int at = 0; at < TShape.States * _columns; at += _columns)
        {
            (to[at], to[at + Abreast - 1]) = (from[at], from[at + Abreast - 1]);
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Forward(in Rows rows, TVector* point, nint first, nint end)
    {
        nint columns = _columns;
        Unsafe.SkipInit(out TrellisRegisters<T, TVector, TMetric, TShape> left);
        Unsafe.SkipInit(out TrellisRegisters<T, TVector, TMetric, TShape> right);
        left.Load(point, columns, labels);
        if (typeof(TAbreast) == typeof(TwoColumns))
        {
            right.Load(point + 1, columns, labels);
        }

        TVector* input = rows.Input, parity = rows.Parity, history = rows.History;
        history += history == null ? 0 : first * Abreast * TShape.States;
        for (nint at = first * columns, stop = end * columns; at < stop; at += columns)
        {
            if (history != null)
            {
                left.Store(history, 1);
                if (typeof(TAbreast) == typeof(TwoColumns))
                {
                    right.Store(history + TShape.States, 1);
                }

                history += Abreast * TShape.States;
            }

            left.StepForward(input[at], parity[at]);
            if (typeof(TAbreast) == typeof(TwoColumns))
            {
                right.StepForward(input[at + 1], parity[at + 1]);
            }
        }

        left.Store(point, columns);
        if (typeof(TAbreast) == typeof(TwoColumns))
        {
            right.Store(point + 1, columns);
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Backward(in Rows rows, TVector* point, nint first, nint end, TVector* ofInput, TVector* ofParity)
    {
        nint columns = _columns;
        Unsafe.SkipInit(out TrellisRegisters<T, TVector, TMetric, TShape> left);
        Unsafe.SkipInit(out TrellisRegisters<T, TVector, TMetric, TShape> right);
        left.Load(point, columns, labels);
        if (typeof(TAbreast) == typeof(TwoColumns))
        {
            right.Load(point + 1, columns, labels);
        }

        TVector* input = rows.Input, parity = rows.Parity, history = rows.History + (end * Abreast * TShape.States);
        for (nint at = end * columns, stop = first * columns; ;)
        {
            // With the exit here, the JIT leaves the weights in the same registers from step to step.
            if ((at -= columns) < stop)
            {
                left.Store(point, columns);
                if (typeof(TAbreast) == typeof(TwoColumns))
                {
                    right.Store(point + 1, columns);
                }

                return;
            }

            history -= Abreast * TShape.States;
            left.StepBackward(input, parity, at, history, ofInput, ofParity);
            if (typeof(TAbreast) == typeof(TwoColumns))
            {
                right.StepBackward(input, parity, at + 1, history + TShape.States, ofInput, ofParity);
            }
        }
    }

    private readonly struct Rows(T* input, T* parity, T* history, int column)
    {
        public readonly TVector* Input = Column(input, column), Parity = Column(parity, column);
        public readonly TVector* History = (TVector*)history;
    }
}
