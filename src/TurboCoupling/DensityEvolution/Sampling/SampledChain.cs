namespace TurboCoupling;

/// <summary>
/// The state of density evolution on samples: a whole chain, or the start of an endless one. Beyond that start lies the
/// plateau, one block that stands for a chain without ends.
/// </summary>
internal sealed class SampledChain
{
    // A batch fits the second-level cache. Exact shares bias a small one, so large populations have larger batches.
    private const int UsualBatch = 1 << 15;
    private const int FarAway = int.MaxValue / 2;

    private readonly List<SampledBlock> _blocks = [];
    private readonly Workers<Sampler> _samplers;
    private readonly SamplingSettings _settings;
    private readonly int[] _order;
    private readonly int _size;
    private readonly long _seed;
    private long _passes;

    /// <summary>Makes a chain of which nothing is known.</summary>
    /// <param name="recursion">Gives the messages and the memory.</param>
    /// <param name="blocks">The blocks of a whole chain; null for an endless one.</param>
    /// <param name="size">The samples in a population: a power of two.</param>
    /// <param name="seed">Picks the samples.</param>
    /// <param name="settings">The threads.</param>
    public SampledChain(SampledRecursion recursion, int? blocks, int size, long seed, SamplingSettings settings)
    {
        (_size, _seed, _settings) = (size, seed, settings);
        _order = new Rng(seed).Permutation(Math.Clamp(size / Sampler.MostBatches, Math.Min(size, UsualBatch), size));
        _samplers = new(settings.Threads, () => new Sampler(_order));
        if (blocks is null)
        {
            // It stands in for m neighbours at once, so it must be as steady as they are together.
            Plateau = Unknown(FarAway, size << int.Log2(recursion.Memory));
        }

        for (int t = 0; t < (blocks ?? (2 * recursion.Memory) + 1); t++)
        {
            _blocks.Add(Unknown(t, size));
        }

        SampledBlock Unknown(int position, int length)
        {
            float[] population = new float[length];
            Array.Fill(population, Ratios.Unknown);
            return Block(position, Enumerable.Repeat(population, recursion.Messages), length);
        }
    }

    public IReadOnlyList<SampledBlock> Blocks => _blocks;

    public SampledBlock? Plateau { get; }

    /// <summary>The block at a position; null outside the chain.</summary>
    public SampledBlock? this[int position] =>
        position < 0 ? null : position < _blocks.Count ? _blocks[position] : Plateau;

    /// <summary>Follows more blocks of an endless chain.</summary>
    public void Extend(int blocks)
    {
        for (int i = 0; i < blocks; i++)
        {
            _blocks.Add(Block(_blocks.Count, Plateau!.Messages, _size));
        }
    }

    /// <summary>Draws every batch of every block, on all threads. No batch may read what another writes.</summary>
    public void ForEach(Action<SampledBlock, Sampler> draw)
    {
        long seed = Rng.Derive(~_seed, _passes++);
        int each = _size / _order.Length, followed = _blocks.Count * each;
        void Draw(Sampler sampler, int i)
        {
            (SampledBlock block, int batch) = i < followed ? (_blocks[i / each], i % each) : (Plateau!, i - followed);
            sampler.Begin(Rng.Derive(seed, block.Position), batch);
            draw(block, sampler);
        }

        _samplers.ForEach(followed + (Plateau?.Batches ?? 0), Draw, _settings.Cancellation);
    }

    private SampledBlock Block(int position, IEnumerable<float[]> like, int length) =>
        new(position, [.. like.Select(population => population[..length])], length / _order.Length);
}
