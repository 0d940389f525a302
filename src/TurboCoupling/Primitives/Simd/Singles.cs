using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TurboCoupling;

/// <summary>
/// A vector of floats of any width, with operators. It is for formulas that are to use 512 bits where there are any,
/// which <see cref="System.Numerics.Vector{T}"/> does not.
/// </summary>
/// <param name="bits">The floats' bit patterns.</param>
internal readonly struct Singles<TVector, TSimd>(TVector bits)
    where TSimd : ISimd<int, TVector>
{
    private const int MantissaBits = 23;

    public readonly TVector Bits = bits;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Singles<TVector, TSimd>(float value) =>
        new(TSimd.Create(BitConverter.SingleToInt32Bits(value)));

    [MethodImpl(AggressiveInlining)]
    public static Singles<TVector, TSimd> operator +(Singles<TVector, TSimd> left, Singles<TVector, TSimd> right) =>
        new(TSimd.AddSingles(left.Bits, right.Bits));

    [MethodImpl(AggressiveInlining)]
    public static Singles<TVector, TSimd> operator -(Singles<TVector, TSimd> left, Singles<TVector, TSimd> right) =>
        new(TSimd.SubtractSingles(left.Bits, right.Bits));

    [MethodImpl(AggressiveInlining)]
    public static Singles<TVector, TSimd> operator *(Singles<TVector, TSimd> left, Singles<TVector, TSimd> right) =>
        new(TSimd.MultiplySingles(left.Bits, right.Bits));

    [MethodImpl(AggressiveInlining)]
    public static Singles<TVector, TSimd> operator /(Singles<TVector, TSimd> left, Singles<TVector, TSimd> right) =>
        new(TSimd.DivideSingles(left.Bits, right.Bits));

    /// <summary>The floats nearest to some integers.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Singles<TVector, TSimd> Of(TVector integers) => new(TSimd.ConvertToSingles(integers));

    [MethodImpl(AggressiveInlining)]
    public Singles<TVector, TSimd> SquareRoot() => new(TSimd.SquareRootOfSingles(Bits));

    [MethodImpl(AggressiveInlining)]
    public Singles<TVector, TSimd> Cubic(float c0, float c1, float c2, float c3) =>
        c0 + (this * (c1 + (this * (c2 + (this * c3)))));

    /// <summary>With x = 2^e · m and m between √½ and √2, ln x = e · ln 2 + 2 · artanh((m − 1)/(m + 1)).</summary>
    /// <remarks>Unlike the framework's logarithm, it is inlined and rounds alike on every processor.</remarks>
    [MethodImpl(AggressiveInlining)]
    public Singles<TVector, TSimd> Log()
    {
        Singles<TVector, TSimd> rootOfHalf = 0.70710678f;
        TVector e = TSimd.ShiftRight(TSimd.Subtract(Bits, rootOfHalf.Bits), MantissaBits);
        Singles<TVector, TSimd> m = new(TSimd.Subtract(Bits, TSimd.ShiftLeft(e, MantissaBits))), z = (m - 1) / (m + 1);
        return (Of(e) * 0.69314718f) + (z * (z * z).Cubic(2, 2 / 3f, 2 / 5f, 2 / 7f));
    }
}
