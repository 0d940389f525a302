using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>
/// Draws one batch of a population at a time. A population stands for a density: it holds likelihood ratios of bits
/// that are 0, and its size is a power of two. Not thread-safe.
/// </summary>
/// <remarks>
/// Choosing the kind of bit and its factors at random for every sample would cost more than decoding the trellis. So
/// the kinds of bit are laid side by side in their exact shares, each is multiplied together from contiguous slices of
/// its populations, and the batch is shuffled once at the end.
/// </remarks>
/// <param name="order">A random permutation, as long as a batch.</param>
internal sealed class Sampler(int[] order)
{
    /// <summary>The most batches in a block's population, and also the number of stripes in a batch.</summary>
    public const int MostBatches = 16;

    private const int Lanes = SoftRows.Lanes;

    private readonly ArraySegment<float> _sorted = SoftRows.Allocate<float>(order.Length);
    private readonly ArraySegment<float>[] _scratch = new ArraySegment<float>[6];

    // All batches of a population get the same numbers from the first generator. So they agree on where to start
    // reading other populations, and read slices that follow one another. The second differs between batches.
    private Rng _sharedRng, _batchRng;

    /// <summary>The samples in a batch.</summary>
    public int Size => order.Length;

    /// <summary>Which batch of its population is being drawn.</summary>
    public int Batch { get; private set; }

    /// <summary>
    /// The minimum mean squared error of estimating a bit, as ±1, from its likelihood ratio r. That is the mean of
    /// 4r/(1 + r)², which is 1 for an unknown bit and 0 for a certain one. Among erasures it is the erasure
    /// probability.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Mmse(ReadOnlySpan<float> samples)
    {
        // The vector width is fixed, so that the sum is rounded alike on every machine.
        Vector128<float> sum = default;
        foreach (Vector128<float> ratio in MemoryMarshal.Cast<float, Vector128<float>>(samples))
        {
            Vector128<float> total = ratio + Vector128<float>.One;
            sum += ratio / (total * total);
        }

        return 4 * ((double)sum[0] + sum[1] + sum[2] + sum[3]) / samples.Length;
    }

    /// <summary>Turns to a batch of the population that the seed stands for.</summary>
    public void Begin(long seed, int batch)
    {
        Batch = batch;
        _sharedRng = new Rng(seed);
        _batchRng = new Rng(Rng.Derive(~seed, batch));
    }

    public int NextBelow(int bound) => _batchRng.NextBelow(bound);

    /// <summary>The part of a population that is being drawn.</summary>
    public Span<float> Part(float[] population) => population.AsSpan(Batch * Size, Size);

    /// <summary>One of six rows of working space.</summary>
    public Span<float> Scratch(int row, int length)
    {
        _scratch[row] = _scratch[row].Count < length ? SoftRows.Allocate<float>(length) : _scratch[row];
        return _scratch[row].AsSpan(0, length);
    }

    /// <summary>Draws from a mixture, in random order.</summary>
    /// <param name="components">The kinds of bit.</param>
    /// <param name="rest">The likelihood ratio of the bits that their shares leave over.</param>
    /// <param name="samples">Receives any number of samples.</param>
    public void Mix(IEnumerable<MixtureComponent> components, float rest, Span<float> samples)
    {
        int rows = Size / Lanes, stripeLength = Size / MostBatches, start = 0;
        int first = (_sharedRng.NextBelow(1 << 20) * Lanes) + (Batch * Size);

        // Each kind of bit fills whole rows. A random offset rounds the shares, so that they are right on average.
        double filledRows = _batchRng.NextDouble();
        foreach (MixtureComponent component in components)
        {
            filledRows += component.Share * rows;
            int end = Math.Clamp((int)filledRows * Lanes, start, Size);
            while (start < end)
            {
                // Each stripe is read from a different batch of the factors. A batch that only ever read one other
                // would evolve as a small population of its own, with all the noise of one.
                int stripe = start / stripeLength, stop = Math.Min(end, (stripe + 1) * stripeLength);
                Combine(component.Factors, first + (stripe * Size) + start, _sorted.AsSpan(start..stop));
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
        // Drawing a new permutation would be slow, so one is derived from the stored one. It is rotated, and each
        // position is multiplied by an odd factor, offset, and XORed with its own high bits. All of these are
        // one-to-one modulo a power of two. The factor mixes the high bits, which decide the kind of bit. It leaves
        // patterns in the low bits, which decide the channel's quantile, and the XOR breaks those up.
        uint factor = (uint)_batchRng.Next() | 1, mask = (uint)Size - 1, turn = (uint)_batchRng.Next() & mask;
        uint shift = (uint)_batchRng.Next(), length = (uint)shuffled.Length;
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
    private void Combine(float[][] factors, int first, Span<float> combined)
    {
        // The same population may be several of the factors, and a sample must not be multiplied by itself. So each
        // factor is read from a different offset.
        int spacing = Size / Lanes / factors.Length * Lanes;
        for (int i = 0; i < factors.Length; i++, first += spacing)
        {
            for (int done = 0; done < combined.Length;)
            {
                ReadOnlySpan<float> slice = factors[i].AsSpan((first + done) & (factors[i].Length - 1));
                Span<float> part = combined.Slice(done, Math.Min(slice.Length, combined.Length - done));
                if (i == 0)
                {
                    slice[..part.Length].CopyTo(part);
                }
                else
                {
                    Ratios.CombineExtrinsic(part, slice, part);
                }

                done += part.Length;
            }
        }
    }
}
