using System.Numerics;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// xoshiro256++ seeded by SplitMix64. Stored files and results depend on this exact sequence, which
/// <see cref="Random"/> does not promise to keep.
/// </summary>
internal struct Rng
{
    private const ulong GoldenGamma = 0x9E3779B97F4A7C15;

    private ulong _s0, _s1, _s2, _s3;

    public Rng(long seed)
    {
        _s0 = (ulong)Derive(seed, 0);
        _s1 = (ulong)Derive(seed, 1);
        _s2 = (ulong)Derive(seed, 2);
        _s3 = (ulong)Derive(seed, 3);
    }

    /// <summary>The seed of an independent stream: output <paramref name="index"/> of SplitMix64.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Derive(long seed, long index)
    {
        ulong z = (ulong)seed + (((ulong)index + 1) * GoldenGamma);
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return (long)(z ^ (z >> 31));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Next()
    {
        ulong result = BitOperations.RotateLeft(_s0 + _s3, 23) + _s0;
        ulong shifted = _s1 << 17;
        _s2 ^= _s0;
        _s3 ^= _s1;
        _s1 ^= _s2;
        _s0 ^= _s3;
        _s2 ^= shifted;
        _s3 = BitOperations.RotateLeft(_s3, 45);
        return result;
    }

    /// <summary>The next outputs in turn, from a copy of the state that can stay in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Fill(Span<ulong> words)
    {
        Rng local = this;
        foreach (ref ulong word in words)
        {
            word = local.Next();
        }

        this = local;
    }

    /// <summary>Uniform below <paramref name="bound"/>: the high word of a product, biased by under 2⁻³².</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NextBelow(int bound) => (int)Math.BigMul(Next(), (ulong)bound, out _);

    /// <summary>Uniform in [0, 1).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextDouble() => (long)(Next() >> 11) * (1.0 / (1L << 53));

    /// <summary>Fisher–Yates, from the last item down.</summary>
    public void Shuffle<T>(Span<T> items)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int j = NextBelow(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }

    /// <summary>
    /// Selection sampling: a uniform choice among the numbers from <paramref name="first"/> on, ascending.
    /// </summary>
    public int[] Choose(int count, int first, int length)
    {
        int[] chosen = new int[count];
        for (int i = 0, taken = 0; taken < count; i++)
        {
            chosen[taken] = first + i;
            taken += NextBelow(length - i) < count - taken ? 1 : 0;
        }

        return chosen;
    }

    /// <summary>The numbers below <paramref name="length"/>, shuffled.</summary>
    public int[] Permutation(int length)
    {
        int[] order = [.. Enumerable.Range(0, length)];
        Shuffle<int>(order);
        return order;
    }
}
