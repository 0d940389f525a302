using System.Numerics;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>One lane at a time, which beats emulated vectors where there is no SIMD.</summary>
internal readonly struct NoSimd<T> : ISimd<T, T>
    where T : INumber<T>
{
    public static T Create(T value) => value;

    public static T Add(T left, T right) => left + right;

    public static T Subtract(T left, T right) => left - right;

    public static T Multiply(T left, T right) => left * right;

    public static T Divide(T left, T right) => left / right;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Min(T left, T right) =>
        typeof(T) == typeof(short) ? right + Shortfall(left, right) : T.MinNative(left, right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Max(T left, T right) =>
        typeof(T) == typeof(short) ? left - Shortfall(left, right) : T.MaxNative(left, right);

    public static T Abs(T value) => T.Abs(value);

    public static T IfLess(T left, T right, T then, T otherwise) => left < right ? then : otherwise;

    public static T ShiftRight(T value, int count) => T.CreateTruncating(int.CreateTruncating(value) >> count);

    public static T ShiftLeft(T value, int count) => Unsafe.BitCast<int, T>(Bits(value) << count);

    public static T And(T left, T right) => Unsafe.BitCast<int, T>(Bits(left) & Bits(right));

    public static T SubtractBits(T left, T right) => Unsafe.BitCast<int, T>(Bits(left) - Bits(right));

    // The difference may be the pattern of a NaN, so it must not meet a float instruction.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T SubtractBits(T left, T right, T least) =>
        Unsafe.BitCast<int, T>(Bits(least) + (int)Positive((long)Bits(left) - Bits(right) - Bits(least)));

    public static T MaxBits(T left, T right) => T.MaxNative(left, right);

    public static T MinBits(T left, T right) => T.MinNative(left, right);

    public static T BitPattern(T value) => T.CreateTruncating(Bits(value));

    private static int Bits(T value) => Unsafe.BitCast<T, int>(value);

    private static long Positive(long value) => value & ~(value >> 63);

    // Min(left − right, 0) without a branch, which noisy metrics would mispredict half of the time.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Shortfall(T left, T right)
    {
        int difference = Unsafe.BitCast<T, short>(left) - Unsafe.BitCast<T, short>(right);
        return Unsafe.BitCast<short, T>((short)(difference & (difference >> 31)));
    }
}
