using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// Draws erasures 256 at a time. Each cell has a uniform number that depends on the seed alone and is erased when that
/// number is below ε, so the erasures at a smaller ε are a subset of those at a larger one.
/// </summary>
internal static class ErasureSampler
{
    // The numbers are not drawn whole. Each random row gives one binary digit of all 256, the highest first, and a
    // number is decided at its first digit that differs from ε's. After this many digits one number in 4096 is still
    // tied, and is decided by a draw of its own.
    private const int SlicedBits = 12;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fill(Span<Row> erased, double epsilon, long seed)
    {
        double scaled = epsilon * (1 << SlicedBits);
        int leading = Math.Min((int)scaled, (1 << SlicedBits) - 1);
        Span<Row> epsilonBits = stackalloc Row[SlicedBits];
        for (int bit = 0; bit < SlicedBits; bit++)
        {
            epsilonBits[bit] = ((leading >> (SlicedBits - 1 - bit)) & 1) == 1 ? Row.AllBitsSet : Row.Zero;
        }

        var rng = new VectorRng(seed);
        long tieSeed = Rng.Derive(seed, -1);
        for (int row = 0; row < erased.Length; row++)
        {
            Row below = Row.Zero, tied = Row.AllBitsSet;
            foreach (Row epsilonBit in epsilonBits)
            {
                Row decided = tied & (rng.Next() ^ epsilonBit);
                below |= decided & epsilonBit;
                tied ^= decided;
            }

            erased[row] = below;
            if (tied != Row.Zero)
            {
                SettleTies(erased, row, tied, scaled - leading, tieSeed);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SettleTies(Span<Row> erased, int row, Row tied, double chance, long seed)
    {
        for (int word = 0; word < BitRows.WordsPerRow; word++)
        {
            for (ulong lanes = tied[word]; lanes != 0; lanes &= lanes - 1)
            {
                int cell = (row * BitRows.Lanes) + (word * 64) + (int)ulong.TrailingZeroCount(lanes);
                if ((Rng.Derive(seed, cell) >>> 11) < chance * (1L << 53))
                {
                    BitRows.Set(erased, cell, lanes: 1, true);
                }
            }
        }
    }
}
