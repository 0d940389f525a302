namespace TurboCoupling;

/// <summary>A <see cref="Recursion"/> on samples, which is Monte Carlo density evolution. Immutable.</summary>
/// <remarks>
/// Each message is a population of likelihood ratios in place of an erasure probability. Where the equations for
/// erasures multiply probabilities, these multiply independent samples. Where those take a weighted mean, these mix
/// populations in the same shares.
/// </remarks>
/// <param name="ensemble">The ensemble.</param>
internal abstract class SampledRecursion(Ensemble ensemble)
{
    /// <summary>The decoders. Their extrinsics of the inputs are the first two messages.</summary>
    protected const int Upper = 0, Lower = 1;

    private readonly SampledDecoder[] _decoders = SampledDecoder.Of(ensemble);

    /// <summary>The populations that a block keeps.</summary>
    public abstract int Messages { get; }

    public int Memory => ensemble.Memory;

    protected Ensemble Ensemble => ensemble;

    /// <summary>The equations of an ensemble's scheme, for a chain of L blocks or an endless one.</summary>
    public static SampledRecursion Of(Ensemble ensemble, int? chainLength) =>
        ensemble.Scheme switch
        {
            Scheme.Turbo or Scheme.Pic => new SampledPic(ensemble),
            Scheme.Ppc => new SampledPpc(ensemble, chainLength),
            Scheme.ScPcc or Scheme.GscPcc => new SampledSpatial(ensemble, chainLength),
            _ => throw new NotSupportedException($"The scheme {ensemble.Scheme} has no density evolution."),
        };

    /// <summary>Runs the upper and then the lower decoder of every block, and updates each block's MMSE.</summary>
    public abstract void Iterate(SampledChain chain, float[] channel);

    /// <summary>Multiplies the upper and the lower decoder's extrinsics, and notes the MMSE that is left.</summary>
    protected static void CombineDecoders(
        SampledBlock block, Sampler sampler, int upper, int lower, Span<float> both)
    {
        // The unreliable extrinsics of a trellis come in bursts. When few are left, the bursts of two trellises would
        // seldom overlap, and the MMSE would mostly seem to be 0. So one side is shuffled, as by the interleaver.
        sampler.Shuffle(sampler.Part(block.Messages[lower]), both);
        Ratios.Combine(sampler.Part(block.Messages[upper]), both, both);
        block.BatchMmse[sampler.Batch] = Sampler.Mmse(both);
    }

    /// <summary>The blocks from one distance to another, as far as they are in the chain.</summary>
    protected static IEnumerable<SampledBlock> Neighbours(
        SampledChain chain, SampledBlock block, int from, int to) =>
        Enumerable.Range(block.Position + from, to - from + 1).Select(t => chain[t]).OfType<SampledBlock>();

    /// <summary>Draws a batch of a decoder's message, and of its parity's if that is wanted.</summary>
    protected void Decode(
        SampledBlock block, Sampler sampler, int decoder, SampledDecoder.Priors priors, Span<float> ofParity = default)
    {
        float[] ends = block.BoundaryMetrics[sampler.Batch, decoder] ??= _decoders[decoder].CreateBoundaryMetrics();
        _decoders[decoder].Run(sampler, priors, ends, sampler.Part(block.Messages[decoder]), ofParity);
    }
}
