using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>Registers of 256 bits. Each width is written out, since .NET has no public interface over them.</summary>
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

    public static Vector256<T> And(Vector256<T> left, Vector256<T> right) => left & right;

    public static Vector256<T> SubtractBits(Vector256<T> left, Vector256<T> right) =>
        (left.AsInt32() - right.AsInt32()).As<int, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<T> SubtractBits(Vector256<T> left, Vector256<T> right, T least) =>
        Vector256.Max(left.AsInt32() - right.AsInt32(), Vector256.Create(least).AsInt32()).As<int, T>();

    public static Vector256<T> MaxBits(Vector256<T> left, Vector256<T> right) =>
        Vector256.Max(left.AsInt32(), right.AsInt32()).As<int, T>();

    public static Vector256<T> MinBits(Vector256<T> left, Vector256<T> right) =>
        Vector256.Min(left.AsInt32(), right.AsInt32()).As<int, T>();

    public static Vector256<T> BitPattern(Vector256<T> value) =>
        Vector256.ConvertToSingle(value.AsInt32()).As<float, T>();
}
