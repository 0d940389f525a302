using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TurboCoupling;

/// <summary>Picks the arithmetic for an algorithm and a vector width.</summary>
internal static class Beliefs
{
    public static Beliefs<float> Map(SimdWidth width) => width.Resolve() switch
    {
        SimdWidth.Bits256 => new Beliefs<float, Vector256<float>, MapMetric<Vector256<float>, Simd256<float>>>(),
        SimdWidth.Bits128 => new Beliefs<float, Vector128<float>, MapMetric<Vector128<float>, Simd128<float>>>(),
        _ => new Beliefs<float, float, MapMetric<float, NoSimd<float>>>(),
    };

    public static Beliefs<short> MaxLog(SimdWidth width) => width.Resolve() switch
    {
        SimdWidth.Bits256 => new Beliefs<short, Vector256<short>, MaxLogMetric<Vector256<short>, Simd256<short>>>(),
        SimdWidth.Bits128 => new Beliefs<short, Vector128<short>, MaxLogMetric<Vector128<short>, Simd128<short>>>(),
        _ => new Beliefs<short, short, MaxLogMetric<short, NoSimd<short>>>(),
    };
}

/// <summary>
/// An <see cref="IMetric{T, TVector}"/> applied to whole <see cref="SoftRows"/>, so that its callers need not know
/// the vector width. A result may overwrite an operand. Stateless.
/// </summary>
internal abstract class Beliefs<T>
{
    public abstract T Unknown { get; }

    public abstract T CertainZero { get; }

    public abstract (T Known, T Others) StateWeights { get; }

    public abstract TrellisKernel<T> CreateKernel(RscCode code);

    /// <summary>Converts any number of LLRs, each multiplied by <paramref name="gain"/>.</summary>
    public abstract void FromLlrs(ReadOnlySpan<float> llrs, float gain, Span<T> beliefs);

    public abstract void ToLlrs(ReadOnlySpan<T> beliefs, Span<float> llrs);

    /// <summary>Joins independent beliefs: the sum of their LLRs.</summary>
    public abstract void Join(ReadOnlySpan<T> left, ReadOnlySpan<T> right, Span<T> result);

    /// <summary>Joins beliefs with what a BCJR decoder passes on of its extrinsics.</summary>
    public abstract void JoinExtrinsic(ReadOnlySpan<T> beliefs, ReadOnlySpan<T> extrinsics, Span<T> result);

    /// <summary>Replaces extrinsics by what is passed on of them.</summary>
    public abstract void PassOn(Span<T> extrinsics);

    /// <summary>
    /// Sums how far the beliefs fall short of being settled. Of F frames, frame f has the lanes f, f + F and so on.
    /// </summary>
    public abstract void MeasureUncertainty(ReadOnlySpan<T> beliefs, Span<long> byFrame);
}

internal sealed class Beliefs<T, TVector, TMetric> : Beliefs<T>, ITrellisShapeUser<TrellisKernel<T>>
    where T : unmanaged, INumber<T>
    where TVector : unmanaged
    where TMetric : struct, IMetric<T, TVector>
{
    // Few enough that the uncertainty of a lane fits 16 bits.
    private const int ValuesPerSum = short.MaxValue / LlrUnits.MostUncertainty * SoftRows.Lanes;

    public override T Unknown => TMetric.Unknown;

    public override T CertainZero => TMetric.CertainZero;

    public override (T Known, T Others) StateWeights => TMetric.StateWeights;

    public override TrellisKernel<T> CreateKernel(RscCode code) => TrellisShape.Dispatch(code, this);

    public TrellisKernel<T> Use<TShape>(ulong labels)
        where TShape : struct, ITrellisShape => new TrellisKernel<T, TVector, TMetric, TShape>(labels);

    public override void FromLlrs(ReadOnlySpan<float> llrs, float gain, Span<T> beliefs) =>
        TMetric.FromLlrs(llrs, gain, beliefs[..llrs.Length]);

    public override void ToLlrs(ReadOnlySpan<T> beliefs, Span<float> llrs) =>
        TMetric.ToLlrs(beliefs[..llrs.Length], llrs);

    [MethodImpl(AggressiveOptimization | NoInlining)]
    public override void Join(ReadOnlySpan<T> left, ReadOnlySpan<T> right, Span<T> result)
    {
        Span<TVector> joined = MemoryMarshal.Cast<T, TVector>(result);
        ReadOnlySpan<TVector> first = Vectors(left)[..joined.Length], second = Vectors(right)[..joined.Length];
        for (int i = 0; i < joined.Length; i++)
        {
            joined[i] = TMetric.Clip(TMetric.Times(first[i], second[i]));
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    public override void JoinExtrinsic(ReadOnlySpan<T> beliefs, ReadOnlySpan<T> extrinsics, Span<T> result)
    {
        Span<TVector> joined = MemoryMarshal.Cast<T, TVector>(result);
        ReadOnlySpan<TVector> first = Vectors(beliefs)[..joined.Length], second = Vectors(extrinsics)[..joined.Length];
        for (int i = 0; i < joined.Length; i++)
        {
            joined[i] = TMetric.Clip(TMetric.Times(first[i], TMetric.PassOn(second[i])));
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    public override void PassOn(Span<T> extrinsics)
    {
        foreach (ref TVector extrinsic in MemoryMarshal.Cast<T, TVector>(extrinsics))
        {
            extrinsic = TMetric.PassOn(extrinsic);
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    public override void MeasureUncertainty(ReadOnlySpan<T> beliefs, Span<long> byFrame)
    {
        Span<T> byLane = stackalloc T[SoftRows.Lanes];
        Span<TVector> sums = MemoryMarshal.Cast<T, TVector>(byLane);
        byFrame.Clear();
        for (int start = 0; start < beliefs.Length; start += ValuesPerSum)
        {
            ReadOnlySpan<TVector> rows = Vectors(beliefs.Slice(start, Math.Min(beliefs.Length - start, ValuesPerSum)));
            for (int part = 0; part < sums.Length; part++)
            {
                TVector sum = default;
                for (int i = part; i < rows.Length; i += sums.Length)
                {
                    sum = TMetric.AddUncertainty(sum, rows[i]);
                }

                sums[part] = sum;
            }

            for (int lane = 0; lane < SoftRows.Lanes; lane++)
            {
                byFrame[lane & (byFrame.Length - 1)] += int.CreateTruncating(byLane[lane]);
            }
        }
    }

    private static ReadOnlySpan<TVector> Vectors(ReadOnlySpan<T> values) => MemoryMarshal.Cast<T, TVector>(values);
}
