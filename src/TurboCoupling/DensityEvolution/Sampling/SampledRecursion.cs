namespace TurboCoupling;

/// <summary>
/// A <see cref="Recursion"/> on samples. Where that multiplies erasure probabilities, this joins ratios; where that
/// averages them, this mixes populations. Immutable.
/// </summary>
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

    /// <summary>Runs the upper and then the lower decoder of every block, and finds the blocks' doubts.</summary>
    public abstract void Iterate(SampledChain chain, float[] channel);

    /// <summary>Joins what the upper and the lower decoder say of an input, and notes the doubt that is left.</summary>
    protected static void Conclude(SampledBlock block, Sampler sampler, int upper, int lower, Span<float> both)
    {
        // A trellis errs in bursts. Unshuffled, two of them would seldom meet, and so seem to leave no doubt.
        sampler.Shuffle(sampler.Part(block.Messages[lower]), both);
        Ratios.Join(sampler.Part(block.Messages[upper]), both, both);
        block.Doubts[sampler.Batch] = Sampler.Doubt(both);
    }

    /// <summary>The blocks from one distance to another, as far as they are in the chain.</summary>
    protected static IEnumerable<SampledBlock> Near(SampledChain chain, SampledBlock block, int from, int to) =>
        Enumerable.Range(block.Position + from, to - from + 1).Select(t => chain[t]).OfType<SampledBlock>();

    /// <summary>Draws a batch of a decoder's message, and of its parity's if that is wanted.</summary>
    protected void Decode(
        SampledBlock block, Sampler sampler, int decoder, SampledDecoder.Priors priors, Span<float> ofParity = default)
    {
        float[] ends = block.Ends[sampler.Batch, decoder] ??= _decoders[decoder].CreateEnds();
        _decoders[decoder].Run(sampler, priors, ends, sampler.Part(block.Messages[decoder]), ofParity);
    }
}
