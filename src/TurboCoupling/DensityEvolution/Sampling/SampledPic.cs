namespace TurboCoupling;

/// <summary><see cref="PicRecursion"/> on samples. What a block would share beyond the chain is known.</summary>
internal sealed class SampledPic(Ensemble ensemble) : SampledRecursion(ensemble)
{
    // The message that is the product of both decoders' extrinsics. It goes to the blocks that share the bit.
    private const int Both = 2;

    public override int Messages => 3;

    public override void Iterate(SampledChain chain, float[] channel)
    {
        foreach (int decoder in (int[])[Upper, Lower])
        {
            chain.ForEach((block, sampler) =>
                Decode(block, sampler, decoder, new(channel, Input(chain, block, 1 - decoder, channel))));
        }

        chain.ForEach((block, sampler) =>
            CombineDecoders(block, sampler, Upper, Lower, sampler.Part(block.Messages[Both])));
    }

    private IEnumerable<MixtureComponent> Input(
        SampledChain chain, SampledBlock block, int otherDecoder, float[] channel)
    {
        float[] other = block.Messages[otherDecoder];
        yield return new(Ensemble.InformationShare - Ensemble.Lambda, [other, channel]);
        var neighbours = Neighbours(chain, block, -Memory, -1).Concat(Neighbours(chain, block, 1, Memory));
        foreach (SampledBlock neighbour in neighbours)
        {
            yield return new(Ensemble.Lambda / Memory, [other, channel, neighbour.Messages[Both]]);
        }
    }
}
