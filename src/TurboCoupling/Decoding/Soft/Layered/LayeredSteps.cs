using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TurboCoupling;

/// <summary>
/// The bits of one column of a trellis under layered decoding. Each bit has a total LLR: the channel's, plus the last
/// extrinsic of every position at which it stands. A step reads the total less its own extrinsic, and replaces that
/// extrinsic in the total. Extrinsics are kept in the order of the totals, so only one value is shuffled each way.
/// </summary>
internal unsafe struct LayeredSteps<T, TVector, TSimd, TMetric> : ITrellisSteps<TVector>
    where T : unmanaged
    where TVector : unmanaged
    where TSimd : ISimd<T, TVector>
    where TMetric : ILlrMetric<TVector>
{
    public PlannedStep* Plan;

    /// <summary>What the plan's offsets count from. There are no orders if no step needs a shuffle.</summary>
    public T* Inputs, Parities, Orders;

    /// <summary>A vector for each step. There are none for the parities if no other trellis reads them.</summary>
    public TVector* InputExtrinsics, ParityExtrinsics;

    public LlrLimits<TVector> Limits;

    /// <summary>
    /// The magnitudes from which an input and a parity are sure. The latter is 0 if they do not count.
    /// </summary>
    public TVector SureInput, SureParity;

    /// <summary>
    /// The sum of the inputs' magnitudes, each up to the sure one, less what the parities fall short.
    /// </summary>
    public TVector Certainty;

    public static nint Stride => sizeof(PlannedStep);

    public readonly bool TakesParities => ParityExtrinsics != null;

    [MethodImpl(AggressiveInlining)]
    public readonly bool HasParity(nint step) => At(step)->Parity >= 0;

    [MethodImpl(AggressiveInlining)]
    public readonly bool IsIdle(nint step) => At(step)->Parity == PlannedStep.Idle;

    [MethodImpl(AggressiveInlining)]
    public readonly bool Normalizes<TDirection>(nint step) =>
        typeof(TDirection) == typeof(Forward) ? At(step)->EndsRun : At(step)->StartsRun;

    [MethodImpl(AggressiveInlining)]
    public readonly TVector Input(nint step)
    {
        TVector llr = Clip(TSimd.Subtract(*(TVector*)(Inputs + At(step)->Input), *Extrinsic(InputExtrinsics, step)));
        if (Orders != null)
        {
            llr = TSimd.Shuffle(llr, *(TVector*)(Orders + At(step)->Order));
        }

        return TMetric.OfLlr(llr);
    }

    [MethodImpl(AggressiveInlining)]
    public readonly TVector Parity(nint step)
    {
        TVector llr = *(TVector*)(Parities + At(step)->Parity);
        if (TakesParities)
        {
            llr = Clip(TSimd.Subtract(llr, *Extrinsic(ParityExtrinsics, step)));
        }

        return TMetric.OfLlr(llr);
    }

    [MethodImpl(AggressiveInlining)]
    public void PutInput(nint step, TVector zeros, TVector ones)
    {
        TVector extrinsic = TMetric.Extrinsic(zeros, ones, Limits);
        if (Orders != null)
        {
            extrinsic = TSimd.Shuffle(extrinsic, ((TVector*)(Orders + At(step)->Order))[1]);
        }

        TVector total = Replace((TVector*)(Inputs + At(step)->Input), Extrinsic(InputExtrinsics, step), extrinsic);
        Certainty = TSimd.Add(Certainty, TSimd.Min(TSimd.Abs(total), SureInput));
    }

    [MethodImpl(AggressiveInlining)]
    public void PutParity(nint step, TVector zeros, TVector ones)
    {
        TVector extrinsic = TMetric.Extrinsic(zeros, ones, Limits);
        TVector total = Replace((TVector*)(Parities + At(step)->Parity), Extrinsic(ParityExtrinsics, step), extrinsic);
        Certainty = TSimd.Add(Certainty, TSimd.Subtract(TSimd.Min(TSimd.Abs(total), SureParity), SureParity));
    }

    [MethodImpl(AggressiveInlining)]
    private readonly PlannedStep* At(nint step) => (PlannedStep*)((byte*)Plan + step);

    [MethodImpl(AggressiveInlining)]
    private static TVector* Extrinsic(TVector* first, nint step) =>
        (TVector*)((byte*)first + (sizeof(TVector) >= sizeof(PlannedStep)
        ? step * (sizeof(TVector) / sizeof(PlannedStep))
        : (nint)((nuint)step * (nuint)sizeof(TVector) / (nuint)sizeof(PlannedStep))));

    [MethodImpl(AggressiveInlining)]
    private static TVector Replace(TVector* total, TVector* old, TVector extrinsic)
    {
        TVector sum = TSimd.Add(TSimd.Subtract(*total, *old), extrinsic);
        *old = extrinsic;
        return *total = sum;
    }

    [MethodImpl(AggressiveInlining)]
    private readonly TVector Clip(TVector llr) => TSimd.Min(TSimd.Max(llr, Limits.NegativeClip), Limits.Clip);
}
