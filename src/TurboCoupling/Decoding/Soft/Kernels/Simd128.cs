using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>Registers of 128 bits. Each width is written out, since .NET has no public interface over them.</summary>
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

    public static Vector128<T> And(Vector128<T> left, Vector128<T> right) => left & right;

    public static Vector128<T> SubtractBits(Vector128<T> left, Vector128<T> right) =>
        (left.AsInt32() - right.AsInt32()).As<int, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<T> SubtractBits(Vector128<T> left, Vector128<T> right, T least) =>
        Vector128.Max(left.AsInt32() - right.AsInt32(), Vector128.Create(least).AsInt32()).As<int, T>();

    public static Vector128<T> MaxBits(Vector128<T> left, Vector128<T> right) =>
        Vector128.Max(left.AsInt32(), right.AsInt32()).As<int, T>();

    public static Vector128<T> MinBits(Vector128<T> left, Vector128<T> right) =>
        Vector128.Min(left.AsInt32(), right.AsInt32()).As<int, T>();

    public static Vector128<T> BitPattern(Vector128<T> value) =>
        Vector128.ConvertToSingle(value.AsInt32()).As<float, T>();
}
