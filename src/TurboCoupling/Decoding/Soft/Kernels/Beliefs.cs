using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TurboCoupling;

/// <summary>
/// An <see cref="IMetric{T, TVector}"/> applied to whole <see cref="SoftRows"/>, so that its callers need not know
/// the vector width. A result may overwrite an operand. Stateless.
/// </summary>
internal abstract class Beliefs<T>
{
    public abstract T Unknown { get; }

    public abstract T CertainZero { get; }

    public abstract (T Known, T Others) StateWeights { get; }

    public abstract TrellisKernel<T> CreateKernel(RscCode code, int lanes);

    /// <summary>Converts any number of LLRs, each multiplied by <paramref name="gain"/>.</summary>
    public abstract void FromLlrs(ReadOnlySpan<float> llrs, float gain, Span<T> beliefs);

    public abstract void ToLlrs(ReadOnlySpan<T> beliefs, Span<float> llrs);

    /// <summary>Joins independent beliefs: the sum of their LLRs.</summary>
    public abstract void Join(ReadOnlySpan<T> left, ReadOnlySpan<T> right, Span<T> result);

    /// <summary>Joins beliefs with what a BCJR decoder passes on of its extrinsics.</summary>
    public abstract void JoinExtrinsic(ReadOnlySpan<T> beliefs, ReadOnlySpan<T> extrinsics, Span<T> result);

    /// <summary>Joins beliefs with what a block passes on of its extrinsics to another.</summary>
    public abstract void JoinLinked(ReadOnlySpan<T> beliefs, ReadOnlySpan<T> extrinsics, Span<T> result);

    /// <summary>
    /// Sums how far the beliefs fall short of being settled. Of F frames, frame f has the lanes f, f + F and so on.
    /// </summary>
    public abstract void MeasureUncertainty(ReadOnlySpan<T> beliefs, Span<long> byFrame);
}

internal sealed class Beliefs<T, TVector, TMetric> : Beliefs<T>
    where T : unmanaged, INumber<T>
    where TVector : unmanaged
    where TMetric : struct, IMetric<T, TVector>
{
    // Few enough that the uncertainty of a lane fits 16 bits.
    private const int RowsPerSum = short.MaxValue / LlrUnits.MostUncertainty;

    public override T Unknown => TMetric.Unknown;

    public override T CertainZero => TMetric.CertainZero;

    public override (T Known, T Others) StateWeights => TMetric.StateWeights;

    public override TrellisKernel<T> CreateKernel(RscCode code, int lanes) =>
        TrellisShape.Dispatch(code, new KernelFactory(lanes));

    public override void FromLlrs(ReadOnlySpan<float> llrs, float gain, Span<T> beliefs) =>
        TMetric.FromLlrs(llrs, gain, beliefs[..llrs.Length]);

    public override void ToLlrs(ReadOnlySpan<T> beliefs, Span<float> llrs) =>
        TMetric.ToLlrs(beliefs[..llrs.Length], llrs);

    public override void Join(ReadOnlySpan<T> left, ReadOnlySpan<T> right, Span<T> result) =>
        Join<AsItIs>(left, right, result);

    public override void JoinExtrinsic(ReadOnlySpan<T> beliefs, ReadOnlySpan<T> extrinsics, Span<T> result) =>
        Join<ForTrellis>(beliefs, extrinsics, result);

    public override void JoinLinked(ReadOnlySpan<T> beliefs, ReadOnlySpan<T> extrinsics, Span<T> result) =>
        Join<ForBlock>(beliefs, extrinsics, result);

    [MethodImpl(AggressiveOptimization | NoInlining)]
    public override void MeasureUncertainty(ReadOnlySpan<T> beliefs, Span<long> byFrame)
    {
        int lanes = Math.Max(SoftRows.Lanes, Unsafe.SizeOf<TVector>() / Unsafe.SizeOf<T>());
        int valuesPerSum = RowsPerSum * lanes;
        Span<T> byLane = stackalloc T[lanes];
        Span<TVector> sums = MemoryMarshal.Cast<T, TVector>(byLane);
        byFrame.Clear();
        for (int start = 0; start < beliefs.Length; start += valuesPerSum)
        {
            ReadOnlySpan<TVector> rows = Vectors(beliefs.Slice(start, Math.Min(beliefs.Length - start, valuesPerSum)));
            for (int part = 0; part < sums.Length; part++)
            {
                TVector sum = default;
                for (int i = part; i < rows.Length; i += sums.Length)
                {
                    sum = TMetric.AddUncertainty(sum, rows[i]);
                }

                sums[part] = sum;
            }

            for (int lane = 0; lane < lanes; lane++)
            {
                byFrame[lane & (byFrame.Length - 1)] += int.CreateTruncating(byLane[lane]);
            }
        }
    }

    private static ReadOnlySpan<TVector> Vectors(ReadOnlySpan<T> values) => MemoryMarshal.Cast<T, TVector>(values);

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Join<TPassing>(ReadOnlySpan<T> left, ReadOnlySpan<T> right, Span<T> result)
        where TPassing : struct, IPassing
    {
        Span<TVector> joined = MemoryMarshal.Cast<T, TVector>(result);
        ReadOnlySpan<TVector> first = Vectors(left)[..joined.Length], second = Vectors(right)[..joined.Length];
        for (int i = 0; i < joined.Length; i++)
        {
            joined[i] = TMetric.Clip(TMetric.Times(first[i], TPassing.Pass(second[i])));
        }
    }

    private interface IPassing
    {
        static abstract TVector Pass(TVector belief);
    }

    private readonly struct AsItIs : IPassing
    {
        public static TVector Pass(TVector belief) => belief;
    }

    private readonly struct ForTrellis : IPassing
    {
        [MethodImpl(AggressiveInlining)]
        public static TVector Pass(TVector belief) => TMetric.PassOn(belief);
    }

    // The block's own iterations have compounded max-log's overconfidence, so these are scaled twice.
    private readonly struct ForBlock : IPassing
    {
        [MethodImpl(AggressiveInlining)]
        public static TVector Pass(TVector belief) => TMetric.PassOn(TMetric.PassOn(belief));
    }

    private sealed class KernelFactory(int lanes) : ITrellisShapeUser<TrellisKernel<T>>
    {
        public TrellisKernel<T> Use<TShape>(ulong labels)
            where TShape : struct, ITrellisShape
        {
            // Floats are slow enough to wait on, and the weights of few states leave registers for a second column.
            bool twoFit = TShape.States <= 4 && Unsafe.SizeOf<TVector>() < lanes * Unsafe.SizeOf<T>();
            return typeof(T) == typeof(float) && twoFit
                ? new TrellisKernel<T, TVector, TMetric, TShape, TwoColumns>(labels, lanes)
                : new TrellisKernel<T, TVector, TMetric, TShape, OneColumn>(labels, lanes);
        }
    }
}
