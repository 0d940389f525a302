using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>Boolean algebra on as many lanes of a row as one register holds.</summary>
internal interface ILaneLogic<T>
    where T : unmanaged
{
    static abstract T All { get; }

    static abstract T And(T a, T b);

    static abstract T Or(T a, T b);

    static abstract T Xor(T a, T b);
}

internal readonly struct Logic256 : ILaneLogic<Vector256<ulong>>
{
    public static Vector256<ulong> All => Vector256<ulong>.AllBitsSet;

    public static Vector256<ulong> And(Vector256<ulong> a, Vector256<ulong> b) => a & b;

    public static Vector256<ulong> Or(Vector256<ulong> a, Vector256<ulong> b) => a | b;

    public static Vector256<ulong> Xor(Vector256<ulong> a, Vector256<ulong> b) => a ^ b;
}

internal readonly struct Logic128 : ILaneLogic<Vector128<ulong>>
{
    public static Vector128<ulong> All => Vector128<ulong>.AllBitsSet;

    public static Vector128<ulong> And(Vector128<ulong> a, Vector128<ulong> b) => a & b;

    public static Vector128<ulong> Or(Vector128<ulong> a, Vector128<ulong> b) => a | b;

    public static Vector128<ulong> Xor(Vector128<ulong> a, Vector128<ulong> b) => a ^ b;
}

internal readonly struct Logic64 : ILaneLogic<ulong>
{
    public static ulong All => ulong.MaxValue;

    public static ulong And(ulong a, ulong b) => a & b;

    public static ulong Or(ulong a, ulong b) => a | b;

    public static ulong Xor(ulong a, ulong b) => a ^ b;
}
