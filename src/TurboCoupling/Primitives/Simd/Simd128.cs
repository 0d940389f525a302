using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>Registers of 128 bits. Each width is written out, since .NET has no public interface over them.</summary>
internal readonly struct Simd128<T> : ISimd<T, Vector128<T>>
{
    public static Vector128<T> Create(T value) => Vector128.Create(value);

    public static Vector128<T> Add(Vector128<T> left, Vector128<T> right) => left + right;

    public static Vector128<T> Subtract(Vector128<T> left, Vector128<T> right) => left - right;

    public static Vector128<T> Min(Vector128<T> left, Vector128<T> right) => Vector128.Min(left, right);

    public static Vector128<T> Max(Vector128<T> left, Vector128<T> right) => Vector128.Max(left, right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<T> MaxOrRaisedMean(Vector128<T> left, Vector128<T> right, T raise) =>
        Vector128.Max(Vector128.Max(left, right), ((left + right) >> 1) + Vector128.Create(raise));

    public static Vector128<T> Abs(Vector128<T> value) => Vector128.Abs(value);

    public static Vector128<T> And(Vector128<T> left, Vector128<T> right) => left & right;

    public static Vector128<T> Xor(Vector128<T> left, Vector128<T> right) => left ^ right;

    public static Vector128<T> ShiftLeft(Vector128<T> value, int count) => value << count;

    public static Vector128<T> ShiftRight(Vector128<T> value, int count) => value >> count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<T> Shuffle(Vector128<T> value, Vector128<T> order) => typeof(T) == typeof(int)
        ? Vector128.ShuffleNative(value.AsInt32(), order.AsInt32()).As<int, T>()
        : Vector128.ShuffleNative(value.AsInt16(), order.AsInt16()).As<short, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<T> AddSingles(Vector128<T> left, Vector128<T> right) =>
        (left.AsSingle() + right.AsSingle()).As<float, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<T> SubtractSingles(Vector128<T> left, Vector128<T> right) =>
        (left.AsSingle() - right.AsSingle()).As<float, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<T> MultiplySingles(Vector128<T> left, Vector128<T> right) =>
        (left.AsSingle() * right.AsSingle()).As<float, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<T> DivideSingles(Vector128<T> left, Vector128<T> right) =>
        (left.AsSingle() / right.AsSingle()).As<float, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<T> SquareRootOfSingles(Vector128<T> value) =>
        Vector128.Sqrt(value.AsSingle()).As<float, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<T> ConvertToSingles(Vector128<T> value) =>
        Vector128.ConvertToSingle(value.AsInt32()).As<float, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<T> MultiplyAddSingles(Vector128<T> left, Vector128<T> right, Vector128<T> addend) =>
        SoftwareFma.IsNeeded
            ? SoftwareFma.MultiplyAdd(left.AsSingle(), right.AsSingle(), addend.AsSingle()).As<float, T>()
            : Vector128.FusedMultiplyAdd(left.AsSingle(), right.AsSingle(), addend.AsSingle()).As<float, T>();
}
