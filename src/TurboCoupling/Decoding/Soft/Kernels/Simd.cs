using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>What the soft kernels need of a vector of <typeparamref name="T"/>. No operand is NaN.</summary>
internal interface ISimd<T, TVector>
{
    static abstract TVector Create(T value);

    static abstract TVector Add(TVector left, TVector right);

    static abstract TVector Subtract(TVector left, TVector right);

    static abstract TVector Multiply(TVector left, TVector right);

    static abstract TVector Divide(TVector left, TVector right);

    static abstract TVector Min(TVector left, TVector right);

    static abstract TVector Max(TVector left, TVector right);

    static abstract TVector Abs(TVector value);

    static abstract TVector IfLess(TVector left, TVector right, TVector then, TVector otherwise);

    /// <summary>For 16-bit integers: an arithmetic shift.</summary>
    static abstract TVector ShiftRight(TVector value, int count);

    /// <summary>For floats: a shift of the bit pattern.</summary>
    static abstract TVector ShiftLeft(TVector value, int count);

    /// <summary>For floats: the bits of <paramref name="left"/> that are clear in <paramref name="right"/>.</summary>
    static abstract TVector AndNot(TVector left, TVector right);

    /// <summary>For floats: the bit pattern, read as an integer.</summary>
    static abstract TVector BitPattern(TVector value);
}

internal readonly struct Simd256<T> : ISimd<T, Vector256<T>>
{
    public static Vector256<T> Create(T value) => Vector256.Create(value);

    public static Vector256<T> Add(Vector256<T> left, Vector256<T> right) => left + right;

    public static Vector256<T> Subtract(Vector256<T> left, Vector256<T> right) => left - right;

    public static Vector256<T> Multiply(Vector256<T> left, Vector256<T> right) => left * right;

    public static Vector256<T> Divide(Vector256<T> left, Vector256<T> right) => left / right;

    public static Vector256<T> Min(Vector256<T> left, Vector256<T> right) => Vector256.MinNative(left, right);

    public static Vector256<T> Max(Vector256<T> left, Vector256<T> right) => Vector256.MaxNative(left, right);

    public static Vector256<T> Abs(Vector256<T> value) => Vector256.Abs(value);

    public static Vector256<T> IfLess(
        Vector256<T> left, Vector256<T> right, Vector256<T> then, Vector256<T> otherwise) =>
        Vector256.ConditionalSelect(Vector256.LessThan(left, right), then, otherwise);

    public static Vector256<T> ShiftRight(Vector256<T> value, int count) => value >> count;

    public static Vector256<T> ShiftLeft(Vector256<T> value, int count) => value << count;

    public static Vector256<T> AndNot(Vector256<T> left, Vector256<T> right) => Vector256.AndNot(left, right);

    public static Vector256<T> BitPattern(Vector256<T> value) =>
        Vector256.ConvertToSingle(value.AsInt32()).As<float, T>();
}

internal readonly struct Simd128<T> : ISimd<T, Vector128<T>>
{
    public static Vector128<T> Create(T value) => Vector128.Create(value);

    public static Vector128<T> Add(Vector128<T> left, Vector128<T> right) => left + right;

    public static Vector128<T> Subtract(Vector128<T> left, Vector128<T> right) => left - right;

    public static Vector128<T> Multiply(Vector128<T> left, Vector128<T> right) => left * right;

    public static Vector128<T> Divide(Vector128<T> left, Vector128<T> right) => left / right;

    public static Vector128<T> Min(Vector128<T> left, Vector128<T> right) => Vector128.MinNative(left, right);

    public static Vector128<T> Max(Vector128<T> left, Vector128<T> right) => Vector128.MaxNative(left, right);

    public static Vector128<T> Abs(Vector128<T> value) => Vector128.Abs(value);

    public static Vector128<T> IfLess(
        Vector128<T> left, Vector128<T> right, Vector128<T> then, Vector128<T> otherwise) =>
        Vector128.ConditionalSelect(Vector128.LessThan(left, right), then, otherwise);

    public static Vector128<T> ShiftRight(Vector128<T> value, int count) => value >> count;

    public static Vector128<T> ShiftLeft(Vector128<T> value, int count) => value << count;

    public static Vector128<T> AndNot(Vector128<T> left, Vector128<T> right) => Vector128.AndNot(left, right);

    public static Vector128<T> BitPattern(Vector128<T> value) =>
        Vector128.ConvertToSingle(value.AsInt32()).As<float, T>();
}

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

    public static T ShiftLeft(T value, int count) => Unsafe.BitCast<int, T>(Unsafe.BitCast<T, int>(value) << count);

    public static T AndNot(T left, T right) =>
        Unsafe.BitCast<int, T>(Unsafe.BitCast<T, int>(left) & ~Unsafe.BitCast<T, int>(right));

    public static T BitPattern(T value) => T.CreateTruncating(Unsafe.BitCast<T, int>(value));

    // Min(left − right, 0) without a branch, which noisy metrics would mispredict half of the time.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Shortfall(T left, T right)
    {
        int difference = Unsafe.BitCast<T, short>(left) - Unsafe.BitCast<T, short>(right);
        return Unsafe.BitCast<short, T>((short)(difference & (difference >> 31)));
    }
}
