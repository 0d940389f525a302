using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>Bits are passed one to a byte: 0, 1 or, where a bit can be missing, <see cref="Erased"/>.</summary>
public static class Bit
{
    /// <summary>Stands for a bit whose value is not known.</summary>
    public const byte Erased = 2;

    /// <summary>Makes bits that are the same for a seed on every platform and in every release.</summary>
    /// <param name="count">How many bits to make.</param>
    /// <param name="seed">Picks the sequence.</param>
    /// <returns>Uniform bits, one to a byte.</returns>
    public static byte[] Random(int count, long seed = 0)
    {
        byte[] bits = new byte[Require.InRange(count, 0, Array.MaxLength, "The number of bits")];
        var rng = new Rng(Rng.Derive(seed, RandomStream.Information));
        ulong word = 0;
        for (int i = 0; i < count; i++, word >>= 1)
        {
            word = i % 64 == 0 ? rng.Next() : word;
            bits[i] = (byte)(word & 1);
        }

        return bits;
    }

    internal static void RequireBits(ReadOnlySpan<byte> bits, [CallerArgumentExpression(nameof(bits))] string name = "")
    {
        if (bits.IndexOfAnyExceptInRange((byte)0, (byte)1) is >= 0 and int index)
        {
            throw Require.Invalid(name, $"A bit must be 0 or 1, but index {index} holds {bits[index]}.");
        }
    }

    internal static void RequireBitsOrErasures(
        ReadOnlySpan<byte> bits, [CallerArgumentExpression(nameof(bits))] string name = "")
    {
        if (bits.IndexOfAnyExceptInRange((byte)0, Erased) is >= 0 and int index)
        {
            throw Require.Invalid(name, $"A bit must be 0, 1 or Bit.Erased, but index {index} holds {bits[index]}.");
        }
    }
}
