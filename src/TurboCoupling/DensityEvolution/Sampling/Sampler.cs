using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>
/// Draws one batch of a population at a time. A population is a power of two of beliefs about bits that are 0, as
/// likelihood ratios. Not thread-safe.
/// </summary>
/// <remarks>
/// Picking each sample by lot would cost more than the trellis. So the kinds of bit are laid side by side in their
/// exact shares, joined from whole slices of the populations, and shuffled once.
/// </remarks>
/// <param name="order">A random permutation, as long as a batch.</param>
internal sealed class Sampler(int[] order)
{
    /// <summary>The most batches of a block's population, and the stripes in which a batch reads one.</summary>
    public const int MostBatches = 16;

    private const int Lanes = SoftRows.Lanes;

    private readonly ArraySegment<float> _sorted = SoftRows.Allocate<float>(order.Length);
    private readonly ArraySegment<float>[] _scratch = new ArraySegment<float>[6];

    // The batches of a population share the first, so that they read slices that follow one another.
    private Rng _slices, _own;

    /// <summary>The samples in a batch.</summary>
    public int Size => order.Length;

    /// <summary>Which batch of its population is being drawn.</summary>
    public int Batch { get; private set; }

    /// <summary>The mean squared error of the best guess at a bit ±1; among erasures, their share.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Doubt(ReadOnlySpan<float> samples)
    {
        // One width everywhere, so that the sum rounds alike.
        Vector128<float> sum = default;
        foreach (Vector128<float> belief in MemoryMarshal.Cast<float, Vector128<float>>(samples))
        {
            Vector128<float> total = belief + Vector128<float>.One;
            sum += belief / (total * total);
        }

        return 4 * ((double)sum[0] + sum[1] + sum[2] + sum[3]) / samples.Length;
    }

    public void Begin(long seed, int batch) =>
        (Batch, _slices, _own) = (batch, new Rng(seed), new Rng(Rng.Derive(~seed, batch)));

    public int NextBelow(int bound) => _own.NextBelow(bound);

    /// <summary>The part of a population that is being drawn.</summary>
    public Span<float> Part(float[] population) => population.AsSpan(Batch * Size, Size);

    /// <summary>One of six rows of working space.</summary>
    public Span<float> Scratch(int row, int length)
    {
        _scratch[row] = _scratch[row].Count < length ? SoftRows.Allocate<float>(length) : _scratch[row];
        return _scratch[row].AsSpan(0, length);
    }

    /// <summary>Draws from a mixture, in random order.</summary>
    /// <param name="terms">The kinds of bit.</param>
    /// <param name="rest">The belief in the bits that their shares leave over.</param>
    /// <param name="samples">Receives any number of samples.</param>
    public void Mix(IEnumerable<Term> terms, float rest, Span<float> samples)
    {
        int rows = Size / Lanes, stripeLength = Size / MostBatches, start = 0;
        int first = (_slices.NextBelow(1 << 20) * Lanes) + (Batch * Size);

        // Shares are rounded to whole rows at random, and so are right on average.
        double filled = _own.NextDouble();
        foreach (Term term in terms)
        {
            filled += term.Share * rows;
            int end = Math.Clamp((int)filled * Lanes, start, Size);
            while (start < end)
            {
                // Each stripe comes from another batch, or the batches would drift apart like small populations.
                int stripe = start / stripeLength, stop = Math.Min(end, (stripe + 1) * stripeLength);
                Join(term.Factors, first + (stripe * Size) + start, _sorted.AsSpan(start..stop));
                start = stop;
            }
        }

        _sorted.AsSpan(start).Fill(rest);
        for (; !samples.IsEmpty; samples = samples[Math.Min(Size, samples.Length)..])
        {
            Shuffle(_sorted, samples[..Math.Min(Size, samples.Length)]);
        }
    }

    /// <summary>Copies a batch, or a part of it, in a new random order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public unsafe void Shuffle(ReadOnlySpan<float> batch, Span<float> shuffled)
    {
        // Modulo a power of two, these steps make another permutation of the one at hand. The factor stirs the high
        // bits, which tell the kind of bit, and the last step the low ones, which tell the channel's quantile.
        uint factor = (uint)_own.Next() | 1, mask = (uint)Size - 1, turn = (uint)_own.Next() & mask;
        uint shift = (uint)_own.Next(), length = (uint)shuffled.Length;
        fixed (float* source = batch[..Size], target = shuffled)
        fixed (int* positions = order)
        {
            for (uint i = 0; i < length; i++)
            {
                uint position = (((uint)positions[(i + turn) & mask] * factor) + shift) & mask;
                target[i] = source[position ^ (position >> 7)];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Join(float[][] factors, int first, Span<float> joined)
    {
        // Factors are read far apart, since no sample may meet itself.
        int spacing = Size / Lanes / factors.Length * Lanes;
        for (int i = 0; i < factors.Length; i++, first += spacing)
        {
            for (int done = 0; done < joined.Length;)
            {
                ReadOnlySpan<float> slice = factors[i].AsSpan((first + done) & (factors[i].Length - 1));
                Span<float> part = joined.Slice(done, Math.Min(slice.Length, joined.Length - done));
                if (i == 0)
                {
                    slice[..part.Length].CopyTo(part);
                }
                else
                {
                    Ratios.JoinExtrinsic(part, slice, part);
                }

                done += part.Length;
            }
        }
    }
}
