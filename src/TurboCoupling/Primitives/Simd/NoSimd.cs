using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TurboCoupling;

/// <summary>One lane at a time, which beats emulated vectors where there is no SIMD.</summary>
internal readonly struct NoSimd<T> : ISimd<T, T>
    where T : IBinaryInteger<T>
{
    public static T Create(T value) => value;

    public static T Add(T left, T right) => left + right;

    public static T Subtract(T left, T right) => left - right;

    [MethodImpl(AggressiveInlining)]
    public static T Min(T left, T right) => right + Shortfall(left, right);

    [MethodImpl(AggressiveInlining)]
    public static T Max(T left, T right) => left - Shortfall(left, right);

    public static T MaxOrRaisedMean(T left, T right, T raise) => Max(Max(left, right), ((left + right) >> 1) + raise);

    [MethodImpl(AggressiveInlining)]
    public static T Abs(T value) => Max(value, -value);

    public static T And(T left, T right) => left & right;

    public static T Xor(T left, T right) => left ^ right;

    public static T ShiftLeft(T value, int count) => value << count;

    public static T ShiftRight(T value, int count) => value >> count;

    public static T Shuffle(T value, T order) => value;

    [MethodImpl(AggressiveInlining)]
    public static T AddSingles(T left, T right) => Unsafe.BitCast<float, T>(Single(left) + Single(right));

    [MethodImpl(AggressiveInlining)]
    public static T SubtractSingles(T left, T right) => Unsafe.BitCast<float, T>(Single(left) - Single(right));

    [MethodImpl(AggressiveInlining)]
    public static T MultiplySingles(T left, T right) => Unsafe.BitCast<float, T>(Single(left) * Single(right));

    [MethodImpl(AggressiveInlining)]
    public static T DivideSingles(T left, T right) => Unsafe.BitCast<float, T>(Single(left) / Single(right));

    [MethodImpl(AggressiveInlining)]
    public static T SquareRootOfSingles(T value) => Unsafe.BitCast<float, T>(MathF.Sqrt(Single(value)));

    [MethodImpl(AggressiveInlining)]
    public static T ConvertToSingles(T value) => Unsafe.BitCast<float, T>(Unsafe.BitCast<T, int>(value));

    [MethodImpl(AggressiveInlining)]
    public static T MultiplyAddSingles(T left, T right, T addend) =>
        Unsafe.BitCast<float, T>(MathF.FusedMultiplyAdd(Single(left), Single(right), Single(addend)));

    private static float Single(T value) => Unsafe.BitCast<T, float>(value);

    // This is Min(left − right, 0) without a branch, which noisy metrics would mispredict half of the time.
    [MethodImpl(AggressiveInlining)]
    private static T Shortfall(T left, T right)
    {
        long difference = long.CreateTruncating(left) - long.CreateTruncating(right);
        return T.CreateTruncating(difference & (difference >> 63));
    }
}
