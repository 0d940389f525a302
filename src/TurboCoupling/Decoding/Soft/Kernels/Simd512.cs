using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>Registers of 512 bits. Each width is written out, since .NET has no public interface over them.</summary>
internal readonly struct Simd512<T> : ISimd<T, Vector512<T>>
{
    public static Vector512<T> Create(T value) => Vector512.Create(value);

    public static Vector512<T> Add(Vector512<T> left, Vector512<T> right) => left + right;

    public static Vector512<T> Subtract(Vector512<T> left, Vector512<T> right) => left - right;

    public static Vector512<T> Multiply(Vector512<T> left, Vector512<T> right) => left * right;

    public static Vector512<T> Divide(Vector512<T> left, Vector512<T> right) => left / right;

    public static Vector512<T> Min(Vector512<T> left, Vector512<T> right) => Vector512.MinNative(left, right);

    public static Vector512<T> Max(Vector512<T> left, Vector512<T> right) => Vector512.MaxNative(left, right);

    public static Vector512<T> Abs(Vector512<T> value) => Vector512.Abs(value);

    public static Vector512<T> IfLess(
        Vector512<T> left, Vector512<T> right, Vector512<T> then, Vector512<T> otherwise) =>
        Vector512.ConditionalSelect(Vector512.LessThan(left, right), then, otherwise);

    public static Vector512<T> ShiftRight(Vector512<T> value, int count) => value >> count;

    public static Vector512<T> ShiftLeft(Vector512<T> value, int count) => value << count;

    public static Vector512<T> And(Vector512<T> left, Vector512<T> right) => left & right;

    public static Vector512<T> SubtractBits(Vector512<T> left, Vector512<T> right) =>
        (left.AsInt32() - right.AsInt32()).As<int, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> SubtractBits(Vector512<T> left, Vector512<T> right, T least) =>
        Vector512.Max(left.AsInt32() - right.AsInt32(), Vector512.Create(least).AsInt32()).As<int, T>();

    public static Vector512<T> MaxBits(Vector512<T> left, Vector512<T> right) =>
        Vector512.Max(left.AsInt32(), right.AsInt32()).As<int, T>();

    public static Vector512<T> MinBits(Vector512<T> left, Vector512<T> right) =>
        Vector512.Min(left.AsInt32(), right.AsInt32()).As<int, T>();

    public static Vector512<T> BitPattern(Vector512<T> value) =>
        Vector512.ConvertToSingle(value.AsInt32()).As<float, T>();
}
