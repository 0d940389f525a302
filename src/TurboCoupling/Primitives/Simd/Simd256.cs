using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>Registers of 256 bits. Each width is written out, since .NET has no public interface over them.</summary>
internal readonly struct Simd256<T> : ISimd<T, Vector256<T>>
{
    public static Vector256<T> Create(T value) => Vector256.Create(value);

    public static Vector256<T> Add(Vector256<T> left, Vector256<T> right) => left + right;

    public static Vector256<T> Subtract(Vector256<T> left, Vector256<T> right) => left - right;

    public static Vector256<T> Min(Vector256<T> left, Vector256<T> right) => Vector256.Min(left, right);

    public static Vector256<T> Max(Vector256<T> left, Vector256<T> right) => Vector256.Max(left, right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<T> MaxOrRaisedMean(Vector256<T> left, Vector256<T> right, T raise) =>
        Vector256.Max(Vector256.Max(left, right), ((left + right) >> 1) + Vector256.Create(raise));

    public static Vector256<T> Abs(Vector256<T> value) => Vector256.Abs(value);

    public static Vector256<T> And(Vector256<T> left, Vector256<T> right) => left & right;

    public static Vector256<T> Xor(Vector256<T> left, Vector256<T> right) => left ^ right;

    public static Vector256<T> ShiftLeft(Vector256<T> value, int count) => value << count;

    public static Vector256<T> ShiftRight(Vector256<T> value, int count) => value >> count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<T> Shuffle(Vector256<T> value, Vector256<T> order) => typeof(T) == typeof(int)
        ? Vector256.ShuffleNative(value.AsInt32(), order.AsInt32()).As<int, T>()
        : Vector256.ShuffleNative(value.AsInt16(), order.AsInt16()).As<short, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<T> AddSingles(Vector256<T> left, Vector256<T> right) =>
        (left.AsSingle() + right.AsSingle()).As<float, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<T> SubtractSingles(Vector256<T> left, Vector256<T> right) =>
        (left.AsSingle() - right.AsSingle()).As<float, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<T> MultiplySingles(Vector256<T> left, Vector256<T> right) =>
        (left.AsSingle() * right.AsSingle()).As<float, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<T> DivideSingles(Vector256<T> left, Vector256<T> right) =>
        (left.AsSingle() / right.AsSingle()).As<float, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<T> SquareRootOfSingles(Vector256<T> value) =>
        Vector256.Sqrt(value.AsSingle()).As<float, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<T> ConvertToSingles(Vector256<T> value) =>
        Vector256.ConvertToSingle(value.AsInt32()).As<float, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<T> MultiplyAddSingles(Vector256<T> left, Vector256<T> right, Vector256<T> addend) =>
        Vector256.FusedMultiplyAdd(left.AsSingle(), right.AsSingle(), addend.AsSingle()).As<float, T>();
}
