namespace TurboCoupling;

/// <summary><see cref="SpatialRecursion"/> on samples.</summary>
internal sealed class SampledSpatial(Ensemble ensemble, int? chainLength) : SampledRecursion(ensemble)
{
    // a and a′: what the upper and the lower trellises of m + 1 blocks say of a block's information.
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
                IEnumerable<Term> parts = Near(chain, block, 0, Memory)
                    .Select(later => new Term(1.0 / (Memory + 1), [later.Messages[decoder]]));
                sampler.Mix(parts, Ratios.CertainZero, sampler.Part(block.Messages[Gathered + decoder]));
                if (decoder == Lower)
                {
                    Conclude(block, sampler, Gathered + Upper, Gathered + Lower, sampler.Scratch(0, sampler.Size));
                }
            });
        }
    }

    private IEnumerable<Term> Input(SampledChain chain, SampledBlock block, int decoder, float[] channel)
    {
        int q = Ensemble.Repetition;
        double repeated = q * Ensemble.Lambda, single = 1 - Ensemble.Shortening - repeated;
        foreach (SampledBlock source in Near(chain, block, -Memory, 0).Where(each => !(each.Position >= chainLength)))
        {
            float[] own = source.Messages[Gathered + decoder], other = source.Messages[Gathered + 1 - decoder];
            yield return new(single / (Memory + 1), [other, channel]);
            yield return new(
                repeated / (Memory + 1), [.. Enumerable.Repeat(other, q), .. Enumerable.Repeat(own, q - 1), channel]);
        }
    }
}
