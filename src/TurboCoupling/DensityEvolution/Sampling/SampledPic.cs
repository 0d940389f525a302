namespace TurboCoupling;

/// <summary><see cref="PicRecursion"/> on samples. What a block would share beyond the chain is known.</summary>
internal sealed class SampledPic(Ensemble ensemble) : SampledRecursion(ensemble)
{
    private const int Both = 2;

    public override int Messages => 3;

    public override void Iterate(SampledChain chain, float[] channel)
    {
        foreach (int decoder in (int[])[Upper, Lower])
        {
            chain.ForEach((block, sampler) =>
                Decode(block, sampler, decoder, new(channel, Input(chain, block, 1 - decoder, channel))));
        }

        chain.ForEach((block, sampler) => Conclude(block, sampler, Upper, Lower, sampler.Part(block.Messages[Both])));
    }

    private IEnumerable<Term> Input(SampledChain chain, SampledBlock block, int otherDecoder, float[] channel)
    {
        float[] other = block.Messages[otherDecoder];
        yield return new(Ensemble.InformationShare - Ensemble.Lambda, [other, channel]);
        foreach (SampledBlock neighbour in Near(chain, block, -Memory, -1).Concat(Near(chain, block, 1, Memory)))
        {
            yield return new(Ensemble.Lambda / Memory, [other, channel, neighbour.Messages[Both]]);
        }
    }
}
