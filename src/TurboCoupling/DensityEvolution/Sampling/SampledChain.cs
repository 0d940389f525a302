namespace TurboCoupling;

/// <summary>The state of density evolution on samples: a whole chain, or the first blocks of an endless one.</summary>
/// <remarks>
/// The rest of an endless chain has not felt its start yet, so all blocks there are alike. One block, the
/// <see cref="Plateau"/>, stands for them all, and is its own neighbour on both sides.
/// </remarks>
internal sealed class SampledChain
{
    // A population is drawn in batches, each by one thread, and a batch of this size (128 KiB) fits the second-level
    // cache. A batch holds each kind of bit in its exact share and not in a random one, which biases the result more
    // the smaller the batch is. So populations that must be very accurate get larger batches, not more of them.
    private const int UsualBatch = 1 << 15;

    // The position of the plateau: beyond every block that is followed, with room to add the memory to it.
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
        int batchSize = Math.Clamp(size / Sampler.MostBatches, Math.Min(size, UsualBatch), size);
        _order = new Rng(seed).Permutation(batchSize);
        _samplers = new(settings.Threads, () => new Sampler(_order));
        if (blocks is null)
        {
            // The plateau stands in for up to m neighbours at once. It gets about as many samples as they would have
            // together, so that it is no noisier than they would be.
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
        int batchesPerBlock = _size / _order.Length, blockBatches = _blocks.Count * batchesPerBlock;
        void Draw(Sampler sampler, int item)
        {
            bool isPlateau = item >= blockBatches;
            SampledBlock block = isPlateau ? Plateau! : _blocks[item / batchesPerBlock];
            int batch = isPlateau ? item - blockBatches : item % batchesPerBlock;
            sampler.Begin(Rng.Derive(seed, block.Position), batch);
            draw(block, sampler);
        }

        _samplers.ForEach(blockBatches + (Plateau?.Batches ?? 0), Draw, _settings.Cancellation);
    }

    private SampledBlock Block(int position, IEnumerable<float[]> like, int length) =>
        new(position, [.. like.Select(population => population[..length])], length / _order.Length);
}
