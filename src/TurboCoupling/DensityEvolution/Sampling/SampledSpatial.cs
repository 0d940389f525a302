namespace TurboCoupling;

/// <summary><see cref="SpatialRecursion"/> on samples.</summary>
internal sealed class SampledSpatial(Ensemble ensemble, int? chainLength) : SampledRecursion(ensemble)
{
    // a and a′ of the equations: the extrinsics of a block's information, gathered from the m + 1 upper trellises that
    // hold it, and then from the lower ones.
    private const int Gathered = 2;

    public override int Messages => 4;

    public override void Iterate(SampledChain chain, float[] channel)
    {
        foreach (int decoder in (int[])[Upper, Lower])
        {
            chain.ForEach((block, sampler) =>
                Decode(block, sampler, decoder, new(channel, Input(chain, block, decoder, channel))));
            chain.ForEach((block, sampler) =>
            {
                IEnumerable<MixtureComponent> parts = Neighbours(chain, block, 0, Memory)
                    .Select(later => new MixtureComponent(1.0 / (Memory + 1), [later.Messages[decoder]]));
                sampler.Mix(parts, Ratios.CertainZero, sampler.Part(block.Messages[Gathered + decoder]));
                if (decoder == Lower)
                {
                    Span<float> both = sampler.Scratch(0, sampler.Size);
                    CombineDecoders(block, sampler, Gathered + Upper, Gathered + Lower, both);
                }
            });
        }
    }

    private IEnumerable<MixtureComponent> Input(SampledChain chain, SampledBlock block, int decoder, float[] channel)
    {
        int q = Ensemble.Repetition;
        double repeated = q * Ensemble.Lambda, single = 1 - Ensemble.Shortening - repeated;
        bool HasInformation(SampledBlock source) => chainLength is null || source.Position < chainLength;
        foreach (SampledBlock source in Neighbours(chain, block, -Memory, 0).Where(HasInformation))
        {
            float[] own = source.Messages[Gathered + decoder], other = source.Messages[Gathered + 1 - decoder];
            yield return new(single / (Memory + 1), [other, channel]);
            yield return new(
                repeated / (Memory + 1), [.. Enumerable.Repeat(other, q), .. Enumerable.Repeat(own, q - 1), channel]);
        }
    }
}
