using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TurboCoupling;

/// <summary>The operands of a <see cref="LayeredKernel{T}"/>, in memory that does not move.</summary>
/// <remarks>A <em>point</em> holds the metrics between two steps: a row for each state.</remarks>
internal unsafe struct TrellisPass<T>
    where T : unmanaged
{
    /// <summary>The block's totals, and where the plan's inputs lie: there too, unless they are staged.</summary>
    public T* Totals, Inputs;

    /// <summary>Column after column, a vector for each step; null for parities that are not shared.</summary>
    public T* InputExtrinsics, ParityExtrinsics;

    /// <summary>The points before the trellis's first step and after its last.</summary>
    public T* Start, End;

    /// <summary>The points at which the two recursions of each segment start.</summary>
    public T* Ends;

    /// <summary>Receives the points that they reach with <see cref="Overlap"/> steps to go.</summary>
    public T* Edges;

    /// <summary>Working room for one column.</summary>
    public T* History;

    /// <summary>Gains, for each lane, by how much its totals fall short of being sure.</summary>
    public long* Uncertainty;

    public int Rows, Overlap, Clip, Knee, SureInput, SureParity;
}

/// <summary>The sweeps of a layered decoder over all columns of a trellis. Stateless.</summary>
internal abstract unsafe class LayeredKernel<T>
    where T : unmanaged, IBinaryInteger<T>
{
    /// <summary>The lanes of a vector.</summary>
    public abstract int Width { get; }

    /// <summary>The metric of a state of which nothing is known.</summary>
    public abstract T Neutral { get; }

    /// <summary>Carries a point back through the tail.</summary>
    public abstract void CrossTail(TrellisPlan<T> plan, in TrellisPass<T> pass, T* point);

    /// <summary>
    /// Carries two points through the last steps of their recursions, and hands each segment's to the next one in that
    /// direction, as its <see cref="TrellisPass{T}.Ends"/>.
    /// </summary>
    public abstract void WarmUp(TrellisPlan<T> plan, in TrellisPass<T> pass, T* points);

    /// <summary>Runs both recursions, and replaces the trellis's extrinsics in the totals.</summary>
    public abstract void Decode(TrellisPlan<T> plan, in TrellisPass<T> pass);
}

/// <summary>The kernel for one number system, vector width and trellis shape.</summary>
/// <remarks>
/// Each column is decoded to its end before the next begins, so only its own history must fit the cache.
/// </remarks>
[SkipLocalsInit]
internal sealed unsafe class LayeredKernel<T, TVector, TSimd, TMetric, TShape>(ulong labels) : LayeredKernel<T>
    where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
    where TVector : unmanaged
    where TSimd : ISimd<T, TVector>
    where TMetric : struct, ILlrMetric<TVector>
    where TShape : struct, ITrellisShape
{
    public override int Width => sizeof(TVector) / sizeof(T);

    public override T Neutral
    {
        get
        {
            TVector neutral = TMetric.Neutral;
            return *(T*)&neutral;
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public override void CrossTail(TrellisPlan<T> plan, in TrellisPass<T> pass, T* point)
    {
        fixed (PlannedStep* steps = plan.Steps)
        {
            for (int column = 0; column < plan.Columns; column++)
            {
                Sweeps(plan, pass).Record<Backward>(
                    Column(plan, pass, steps, column),
                    (TVector*)point + column,
                    plan.Length - 1,
                    plan.Length - pass.Rows);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public override void WarmUp(TrellisPlan<T> plan, in TrellisPass<T> pass, T* points)
    {
        int point = TShape.States * plan.Columns, overlap = pass.Overlap;
        fixed (PlannedStep* steps = plan.Steps)
        {
            for (int column = 0; overlap > 0 && column < plan.Columns; column++)
            {
                TVector* alpha = (TVector*)points + column;
                Sweeps(plan, pass).RecordBoth(
                    Column(plan, pass, steps, column), alpha, pass.Rows - overlap, alpha + point, overlap - 1, overlap);
            }
        }

        HandOver(plan, plan.FromEarlier, (TVector*)points, (TVector*)pass.Start, (TVector*)pass.Ends);
        HandOver(plan, plan.FromLater, (TVector*)points + point, (TVector*)pass.End, (TVector*)pass.Ends + point);
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Decode(TrellisPlan<T> plan, in TrellisPass<T> pass)
    {
        int columns = plan.Columns, edge = pass.Rows - pass.Overlap;
        fixed (PlannedStep* steps = plan.Steps)
        {
            for (int column = 0; column < columns; column++)
            {
                LayeredSteps<T, TVector, TSimd, TMetric> bits = Column(plan, pass, steps, column);
                Advance(plan, pass, ref bits, column, 0, edge);
                for (int at = column; at < 2 * TShape.States * columns; at += columns)
                {
                    ((TVector*)pass.Edges)[at] = ((TVector*)pass.Ends)[at];
                }

                Advance(plan, pass, ref bits, column, edge, pass.Rows);
            }
        }

        // The input of an idle step is a known zero. It was counted above as wholly uncertain, since it has no total.
        for (int lane = 0; lane < columns * Width; lane++)
        {
            pass.Uncertainty[lane] -= (long)plan.IdleRows * pass.SureInput;
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static TVector All(int value) => TSimd.Create(T.CreateTruncating(value));

    [MethodImpl(AggressiveOptimization)]
    private static LayeredSteps<T, TVector, TSimd, TMetric> Column(
        TrellisPlan<T> plan, in TrellisPass<T> pass, PlannedStep* steps, int column)
    {
        int first = column * plan.Length;
        return new()
        {
            Plan = steps + first,
            Inputs = pass.Inputs,
            Parities = pass.Totals,
            Orders = plan.Shuffles ? SoftRows.Pointer(plan.Orders) : null,
            InputExtrinsics = (TVector*)pass.InputExtrinsics + first,
            ParityExtrinsics = pass.ParityExtrinsics == null ? null : (TVector*)pass.ParityExtrinsics + first,
            Limits = new()
            {
                Clip = All(pass.Clip),
                NegativeClip = All(-pass.Clip),
                Knee = All(pass.Knee),
                NegativeKnee = All(-pass.Knee),
            },
            SureInput = All(pass.SureInput),
            SureParity = All(pass.SureParity),
        };
    }

    [MethodImpl(AggressiveOptimization)]
    private static void HandOver(TrellisPlan<T> plan, HandOver<T> move, TVector* from, TVector* outer, TVector* to)
    {
        for (int column = 0, columns = plan.Columns; column < columns; column++)
        {
            TVector* source = (TVector*)((T*)from + move.Columns[column].Offset) - column;
            TVector order = *(TVector*)(SoftRows.Pointer(plan.Orders) + move.Columns[column].Order);
            TVector hasNeighbour = MemoryMarshal.Cast<T, TVector>(move.HasNeighbour)[column];
            for (int at = column; at < TShape.States * columns; at += columns)
            {
                TVector difference = TSimd.Xor(TSimd.Shuffle(source[at], order), outer[at]);
                to[at] = TSimd.Xor(TSimd.And(difference, hasNeighbour), outer[at]);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private Sweeps<TVector, TMetric, TShape, LayeredSteps<T, TVector, TSimd, TMetric>> Sweeps(
        TrellisPlan<T> plan, in TrellisPass<T> pass) => new(labels, (TVector*)pass.History, plan.Columns);

    /// <summary>Advances in stretches that are short enough for a lane's sum of certainties not to overflow.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Advance(
        TrellisPlan<T> plan,
        in TrellisPass<T> pass,
        ref LayeredSteps<T, TVector, TSimd, TMetric> bits,
        int column,
        int from,
        int to)
    {
        int stretch = int.CreateTruncating(T.MaxValue) / (2 * pass.SureInput), half = pass.Rows / 2;
        TVector* alpha = (TVector*)pass.Ends + column, beta = alpha + (TShape.States * plan.Columns);
        for (int end; from < to; from = end)
        {
            end = Math.Min(to, Math.Max(from, half) + stretch);
            bits.Certainty = default;
            Sweeps(plan, pass).Advance(ref bits, alpha, beta, pass.Rows, from, end);

            // Both recursions have finished the steps that each has taken beyond the middle.
            int finished = Math.Max(0, (2 * end) - pass.Rows) - Math.Max(0, (2 * from) - pass.Rows);
            TVector certainty = bits.Certainty;
            for (int lane = 0; finished > 0 && lane < Width; lane++)
            {
                pass.Uncertainty[(column * Width) + lane] +=
                    ((long)finished * pass.SureInput) - long.CreateTruncating(((T*)&certainty)[lane]);
            }
        }
    }
}
