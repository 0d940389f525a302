using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TurboCoupling;

/// <summary>What callers must know of the kernel in <see cref="Sweeps{TVector, TMetric, TShape, TSteps}"/>.</summary>
internal static class Sweeps
{
    // With more states, a third kind of step is more than the JIT inlines.
    public const int MostStatesForIdle = 4;

    /// <summary>
    /// Whether a code's steps may be <see cref="ITrellisSteps{TVector}.IsIdle"/>. Unless the feedback taps the oldest
    /// cell of the register, an input of 0 merges states.
    /// </summary>
    public static bool CanIdle(RscCode code) =>
        code.SideTaps == 0 && code.StateCount <= MostStatesForIdle && code.FeedbackTaps >= code.StateCount;
}

/// <summary>
/// The inner loops of BCJR on one vector of lanes. The JIT specialises them for each number system, vector width,
/// trellis shape and source of bits.
/// </summary>
/// <remarks>
/// Both recursions start at once and meet in the middle. Until then they record their metrics. From there on each finds
/// the extrinsics of its steps with the other's record. A recursion alone mostly waits for its own step before, so two
/// in one loop take little longer than one.
/// </remarks>
/// <param name="labels">The code's <see cref="TrellisShape.Labels"/>.</param>
/// <param name="history">Room for <see cref="RecordLength"/> vectors a step.</param>
/// <param name="stride">
/// The vectors from one state's metric to the next in a <em>point</em>, which holds them all.
/// </param>
[SkipLocalsInit]
internal readonly unsafe struct Sweeps<TVector, TMetric, TShape, TSteps>(ulong labels, TVector* history, nint stride)
    where TVector : unmanaged
    where TMetric : struct, IPathMetric<TVector>
    where TShape : struct, ITrellisShape
    where TSteps : struct, ITrellisSteps<TVector>
{
    // Without its parity, a label is the input's bit alone, and half of a step's multiplications fall away.
    private const ulong InputBits = 0xAAAA_AAAA_AAAA_AAAA;

    // With more states, two kinds of step are more than the JIT inlines.
    private const int MostStatesForPunctured = 8;

    /// <summary>A step's record holds the state metrics, and then the metric of its input.</summary>
    private static int RecordLength
    {
        [MethodImpl(AggressiveInlining)]
        get => TShape.States + 1;
    }

    /// <summary>
    /// Takes both recursions through a trellis of so many steps, from where each has taken <paramref name="from"/> of
    /// them to where it has taken <paramref name="to"/>.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public void Advance(ref TSteps steps, TVector* alpha, TVector* beta, int length, int from, int to)
    {
        int half = length / 2, recorded = length - half;
        if (from < half)
        {
            RecordBoth(steps, alpha, from, beta, length - 1 - from, Math.Min(to, half) - from);
        }

        // The middle step of an odd number is recorded going forward.
        if (from <= half && half < Math.Min(to, recorded))
        {
            Record<Forward>(steps, alpha, half, 1);
        }

        if (to > Math.Max(from, recorded))
        {
            Finish<Forward>(ref steps, alpha, Math.Max(from, recorded), to - Math.Max(from, recorded));
        }

        if (to > Math.Max(from, half))
        {
            Finish<Backward>(ref steps, beta, length - 1 - Math.Max(from, half), to - Math.Max(from, half));
        }
    }

    /// <summary>Takes so many steps with each recursion, from a first step of its own.</summary>
    [MethodImpl(AggressiveInlining)]
    public void RecordBoth(in TSteps steps, TVector* alpha, nint up, TVector* beta, nint down, nint count)
    {
        // Both sets of metrics must fit the registers, of which AVX-512 has twice as many.
        if (TShape.States <= (sizeof(TVector) == 64 ? 8 : 4))
        {
            RecordInterleaved(steps, alpha, up, beta, down, count);
        }
        else
        {
            Record<Forward>(steps, alpha, up, count);
            Record<Backward>(steps, beta, down, count);
        }
    }

    /// <summary>Takes so many steps with one recursion.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public void Record<TDirection>(in TSteps source, TVector* point, nint step, nint count)
    {
        TSteps steps = source;
        Unsafe.SkipInit(out TrellisRegisters<TVector, TMetric, TShape> metrics);
        metrics.Load(point, stride);
        TVector* record = history + (step * RecordLength);
        for (nint end = (step *= TSteps.Stride) + (Sign<TDirection>() * count * TSteps.Stride); step != end;)
        {
            RecordStep<TDirection>(ref metrics, ref steps, step, record, TShape.Labels(labels));
            step += Sign<TDirection>() * TSteps.Stride;
            record += Sign<TDirection>() * RecordLength;
        }

        metrics.Store(point, stride);
    }

    [MethodImpl(AggressiveInlining)]
    private static int Sign<TDirection>() => typeof(TDirection) == typeof(Forward) ? 1 : -1;

    [MethodImpl(AggressiveInlining)]
    private static TVector Parity(ref TSteps steps, nint step, int states) =>
        states <= MostStatesForPunctured || steps.HasParity(step) ? steps.Parity(step) : TMetric.Neutral;

    // These two pass the number of states on as an argument. The JIT then knows it before it inlines the step, and
    // drops the branches for other sizes instead of running out of room.
    [MethodImpl(AggressiveInlining)]
    private static void RecordStep<TDirection>(
        ref TrellisRegisters<TVector, TMetric, TShape> metrics,
        ref TSteps steps,
        nint step,
        TVector* record,
        ulong labels) =>
        RecordStep<TDirection>(ref metrics, ref steps, step, record, labels, TShape.States);

    [MethodImpl(AggressiveInlining)]
    private static void FinishStep<TDirection>(
        ref TrellisRegisters<TVector, TMetric, TShape> metrics,
        ref TSteps steps,
        nint step,
        TVector* record,
        ulong labels) =>
        FinishStep<TDirection>(ref metrics, ref steps, step, record, labels, TShape.States);

    [MethodImpl(AggressiveInlining)]
    private static void RecordStep<TDirection>(
        ref TrellisRegisters<TVector, TMetric, TShape> metrics,
        ref TSteps steps,
        nint step,
        TVector* record,
        ulong labels,
        int states)
    {
        if (states <= Sweeps.MostStatesForIdle && steps.IsIdle(step))
        {
            metrics.StepOnZero<TDirection>(labels);
        }
        else
        {
            TVector input = steps.Input(step);
            metrics.Store(record, 1);
            record[TShape.States] = input;
            if (states > MostStatesForPunctured || steps.HasParity(step))
            {
                metrics.Step<TDirection>(input, Parity(ref steps, step, states), labels);
            }
            else if (typeof(TShape).IsAssignableTo(typeof(IBraidedShape)))
            {
                metrics.StepOnSide(input, TShape.SideTaps);
            }
            else
            {
                metrics.Step<TDirection>(input, input, labels & InputBits);
            }
        }

        if (steps.Normalizes<TDirection>(step))
        {
            metrics.Normalize();
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void FinishStep<TDirection>(
        ref TrellisRegisters<TVector, TMetric, TShape> metrics,
        ref TSteps steps,
        nint step,
        TVector* record,
        ulong labels,
        int states)
    {
        TVector input = record[TShape.States];
        if (states > MostStatesForPunctured || steps.HasParity(step))
        {
            TVector parity = Parity(ref steps, step, states);
            metrics.SumPaths<TDirection>(record, labels);
            steps.PutInput(
                step,
                TMetric.TimesPlus(metrics.Of01, parity, metrics.Of00),
                TMetric.TimesPlus(metrics.Of11, parity, metrics.Of10));
            if (steps.TakesParities && steps.HasParity(step))
            {
                steps.PutParity(
                    step,
                    TMetric.TimesPlus(metrics.Of10, input, metrics.Of00),
                    TMetric.TimesPlus(metrics.Of11, input, metrics.Of01));
            }

            metrics.Step<TDirection>(input, parity, labels);
        }
        else if (typeof(TShape).IsAssignableTo(typeof(IBraidedShape)))
        {
            metrics.SumSidePaths(record, TShape.SideTaps);
            steps.PutInput(step, metrics.Of00, metrics.Of10);
            metrics.StepOnSide(input, TShape.SideTaps);
        }
        else if (states <= Sweeps.MostStatesForIdle && steps.IsIdle(step))
        {
            metrics.StepOnZero<TDirection>(labels);
        }
        else
        {
            metrics.SumPaths<TDirection>(record, labels & InputBits);
            steps.PutInput(step, metrics.Of00, metrics.Of10);
            metrics.Step<TDirection>(input, input, labels & InputBits);
        }

        if (steps.Normalizes<TDirection>(step))
        {
            metrics.Normalize();
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void RecordInterleaved(in TSteps source, TVector* alpha, nint up, TVector* beta, nint down, nint count)
    {
        TSteps steps = source;
        Unsafe.SkipInit(out TrellisRegisters<TVector, TMetric, TShape> forward);
        Unsafe.SkipInit(out TrellisRegisters<TVector, TMetric, TShape> backward);
        forward.Load(alpha, stride);
        backward.Load(beta, stride);
        TVector* rising = history + (up * RecordLength), falling = history + (down * RecordLength);
        (up, down) = (up * TSteps.Stride, down * TSteps.Stride);
        for (nint end = up + (count * TSteps.Stride); up < end; up += TSteps.Stride, down -= TSteps.Stride)
        {
            RecordStep<Forward>(ref forward, ref steps, up, rising, TShape.Labels(labels));
            RecordStep<Backward>(ref backward, ref steps, down, falling, TShape.Labels(labels));
            rising += RecordLength;
            falling -= RecordLength;
        }

        forward.Store(alpha, stride);
        backward.Store(beta, stride);
    }

    /// <summary>Takes steps that the other recursion has recorded, and finds their extrinsics.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Finish<TDirection>(ref TSteps target, TVector* point, nint step, nint count)
    {
        TSteps steps = target;
        Unsafe.SkipInit(out TrellisRegisters<TVector, TMetric, TShape> metrics);
        metrics.Load(point, stride);
        TVector* record = history + (step * RecordLength);
        for (nint end = (step *= TSteps.Stride) + (Sign<TDirection>() * count * TSteps.Stride); step != end;)
        {
            FinishStep<TDirection>(ref metrics, ref steps, step, record, TShape.Labels(labels));
            step += Sign<TDirection>() * TSteps.Stride;
            record += Sign<TDirection>() * RecordLength;
        }

        metrics.Store(point, stride);
        target = steps;
    }
}
