using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>Registers of 512 bits. Each width is written out, since .NET has no public interface over them.</summary>
internal readonly struct Simd512<T> : ISimd<T, Vector512<T>>
{
    public static Vector512<T> Create(T value) => Vector512.Create(value);

    public static Vector512<T> Add(Vector512<T> left, Vector512<T> right) => left + right;

    public static Vector512<T> Subtract(Vector512<T> left, Vector512<T> right) => left - right;

    public static Vector512<T> Min(Vector512<T> left, Vector512<T> right) => Vector512.Min(left, right);

    public static Vector512<T> Max(Vector512<T> left, Vector512<T> right) => Vector512.Max(left, right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> MaxOrRaisedMean(Vector512<T> left, Vector512<T> right, T raise) =>
        Vector512.Max(Vector512.Max(left, right), ((left + right) >> 1) + Vector512.Create(raise));

    public static Vector512<T> Abs(Vector512<T> value) => Vector512.Abs(value);

    public static Vector512<T> And(Vector512<T> left, Vector512<T> right) => left & right;

    public static Vector512<T> Xor(Vector512<T> left, Vector512<T> right) => left ^ right;

    public static Vector512<T> ShiftLeft(Vector512<T> value, int count) => value << count;

    public static Vector512<T> ShiftRight(Vector512<T> value, int count) => value >> count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> Shuffle(Vector512<T> value, Vector512<T> order) => typeof(T) == typeof(int)
        ? Vector512.ShuffleNative(value.AsInt32(), order.AsInt32()).As<int, T>()
        : Vector512.ShuffleNative(value.AsInt16(), order.AsInt16()).As<short, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> AddSingles(Vector512<T> left, Vector512<T> right) =>
        (left.AsSingle() + right.AsSingle()).As<float, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> SubtractSingles(Vector512<T> left, Vector512<T> right) =>
        (left.AsSingle() - right.AsSingle()).As<float, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> MultiplySingles(Vector512<T> left, Vector512<T> right) =>
        (left.AsSingle() * right.AsSingle()).As<float, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> DivideSingles(Vector512<T> left, Vector512<T> right) =>
        (left.AsSingle() / right.AsSingle()).As<float, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> SquareRootOfSingles(Vector512<T> value) =>
        Vector512.Sqrt(value.AsSingle()).As<float, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> ConvertToSingles(Vector512<T> value) =>
        Vector512.ConvertToSingle(value.AsInt32()).As<float, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> MultiplyAddSingles(Vector512<T> left, Vector512<T> right, Vector512<T> addend) =>
        Vector512.FusedMultiplyAdd(left.AsSingle(), right.AsSingle(), addend.AsSingle()).As<float, T>();
}
