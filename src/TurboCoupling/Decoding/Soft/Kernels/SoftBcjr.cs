using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TurboCoupling;

/// <summary>
/// Exact BCJR on <see cref="SoftRows.Lanes"/> trellises side by side. Each step is a row of likelihood ratios
/// P(1)/P(0), and each point between two steps a row of metrics for every state. Stateless.
/// </summary>
internal abstract class SoftBcjr
{
    /// <summary>
    /// The largest ratio, an LLR of 30.5. It stands for certainty, and its reciprocal is the smallest.
    /// </summary>
    public const float MostRatio = 1L << 44;

    /// <summary>The metrics of the state that a trellis is known to be in, and of the others.</summary>
    public const float KnownState = 1L << 36, OtherState = 1 / KnownState;

    public static SoftBcjr For(RscCode code, SimdWidth width = SimdWidth.Best) => width.Resolve() switch
    {
        SimdWidth.Bits512 => TrellisShape.Dispatch(code, new Factory<Vector512<int>, Simd512<int>>()),
        SimdWidth.Bits256 => TrellisShape.Dispatch(code, new Factory<Vector256<int>, Simd256<int>>()),
        SimdWidth.Bits128 => TrellisShape.Dispatch(code, new Factory<Vector128<int>, Simd128<int>>()),
        _ => TrellisShape.Dispatch(code, new Factory<int, NoSimd<int>>()),
    };

    /// <summary>The working room that <see cref="Run"/> needs for so many inputs.</summary>
    public static int HistoryLength(int inputs, int states) => inputs * (states + 1);

    /// <summary>Finds what all other bits say of each input and, unless their span is empty, of each parity.</summary>
    /// <param name="input">What is known of the inputs.</param>
    /// <param name="parity">What is known of the parities.</param>
    /// <param name="ends">
    /// The points before the first step and after the last. Each is carried to the trellis's other end.
    /// </param>
    /// <param name="ofInput">Receives the extrinsic ratios of the inputs.</param>
    /// <param name="ofParity">Receives those of the parities.</param>
    /// <param name="history">Working room.</param>
    public abstract void Run(
        ReadOnlySpan<float> input,
        ReadOnlySpan<float> parity,
        Span<float> ends,
        Span<float> ofInput,
        Span<float> ofParity,
        Span<float> history);

    private sealed class Factory<TVector, TSimd> : ITrellisShapeUser<SoftBcjr>
        where TVector : unmanaged
        where TSimd : ISimd<int, TVector>
    {
        public SoftBcjr Use<TShape>(ulong labels)
            where TShape : struct, ITrellisShape => new Specialized<TVector, TSimd, TShape>(labels);
    }

    private sealed unsafe class Specialized<TVector, TSimd, TShape>(ulong labels) : SoftBcjr
        where TVector : unmanaged
        where TSimd : ISimd<int, TVector>
        where TShape : struct, ITrellisShape
    {
        public override void Run(
            ReadOnlySpan<float> input,
            ReadOnlySpan<float> parity,
            Span<float> ends,
            Span<float> ofInput,
            Span<float> ofParity,
            Span<float> history)
        {
            // The sweeps run unchecked, so the room that they need is checked here.
            int length = input.Length, rows = length / SoftRows.Lanes, point = TShape.States * SoftRows.Lanes;
            nint columns = RatioSteps<TVector, TSimd>.Stride;
            fixed (float* inputs = input, parities = parity[..length], points = ends[..(2 * point)])
            fixed (float* ofInputs = ofInput[..length], ofParities = ofParity.IsEmpty ? default : ofParity[..length])
            fixed (float* records = history[..HistoryLength(length, TShape.States)])
            {
                var sweeps = new Sweeps<TVector, ExactMetric<TVector, TSimd>, TShape, RatioSteps<TVector, TSimd>>(
                    labels, (TVector*)records, columns);
                for (int column = 0; column < columns; column++)
                {
                    var steps = new RatioSteps<TVector, TSimd>(
                        (TVector*)inputs + column,
                        (TVector*)parities + column,
                        (TVector*)ofInputs + column,
                        ofParities == null ? null : (TVector*)ofParities + column);
                    sweeps.Advance(
                        ref steps, (TVector*)points + column, (TVector*)(points + point) + column, rows, 0, rows);
                }
            }
        }
    }

    private readonly unsafe struct RatioSteps<TVector, TSimd>(
        TVector* inputs, TVector* parities, TVector* ofInputs, TVector* ofParities) : ITrellisSteps<TVector>
        where TVector : unmanaged
        where TSimd : ISimd<int, TVector>
    {
        public static nint Stride
        {
            [MethodImpl(AggressiveInlining)]
            get => SoftRows.Lanes * sizeof(float) / sizeof(TVector);
        }

        public bool TakesParities => ofParities != null;

        public bool HasParity(nint step) => true;

        public bool IsIdle(nint step) => false;

        public bool Normalizes<TDirection>(nint step) => true;

        [MethodImpl(AggressiveInlining)]
        public TVector Input(nint step) => inputs[step];

        [MethodImpl(AggressiveInlining)]
        public TVector Parity(nint step) => parities[step];

        [MethodImpl(AggressiveInlining)]
        public void PutInput(nint step, TVector zeros, TVector ones) => ofInputs[step] = Ratio(zeros, ones);

        [MethodImpl(AggressiveInlining)]
        public void PutParity(nint step, TVector zeros, TVector ones) =>
            ofParities[step] = Ratio(zeros, ones);

        [MethodImpl(AggressiveInlining)]
        private static TVector Ratio(TVector zeros, TVector ones) => TSimd.Min(
            TSimd.Max(TSimd.DivideSingles(ones, zeros), TSimd.Create(BitConverter.SingleToInt32Bits(1 / MostRatio))),
            TSimd.Create(BitConverter.SingleToInt32Bits(MostRatio)));
    }
}
