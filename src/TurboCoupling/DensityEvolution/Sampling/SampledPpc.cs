namespace TurboCoupling;

/// <summary><see cref="PpcRecursion"/> on samples.</summary>
internal sealed class SampledPpc(Ensemble ensemble, int? chainLength) : SampledRecursion(ensemble)
{
    // The product of both decoders' extrinsics. It helps the earlier blocks whose parity bits are inputs here.
    private const int Both = 2;

    // What the channel and the upper decoder know of its parity bits. The lower decoder's message follows.
    private const int Parity = 3;

    // The mixture of those two, by the split, for the parity bits that go to later blocks.
    private const int CoupledParity = 5;

    public override int Messages => 6;

    public override void Iterate(SampledChain chain, float[] channel)
    {
        double[] shares = [Ensemble.Split, 1 - Ensemble.Split];
        foreach (int decoder in (int[])[Upper, Lower])
        {
            chain.ForEach((block, sampler) =>
            {
                double perNeighbour = Ensemble.Lambda * shares[decoder] / Memory;
                IEnumerable<MixtureComponent> help = Neighbours(chain, block, 1, Memory)
                    .Select(later => new MixtureComponent(perNeighbour, [later.Messages[Both]]));
                SampledDecoder.Priors priors = new(channel, Input(chain, block, 1 - decoder, channel), help);
                Decode(block, sampler, decoder, priors, sampler.Part(block.Messages[Parity + decoder]));
            });
        }

        chain.ForEach((block, sampler) =>
        {
            CombineDecoders(block, sampler, Upper, Lower, sampler.Part(block.Messages[Both]));
            var passed = shares.Select(
                (share, decoder) => new MixtureComponent(share, [block.Messages[Parity + decoder]]));
            sampler.Mix(passed, Ratios.Unknown, sampler.Part(block.Messages[CoupledParity]));
        });
    }

    private IEnumerable<MixtureComponent> Input(
        SampledChain chain, SampledBlock block, int otherDecoder, float[] channel)
    {
        float[] other = block.Messages[otherDecoder];
        double perNeighbour = Ensemble.Lambda / Memory, information = Ensemble.InformationShare;
        int blocksAfter = (chainLength - 1 - block.Position) ?? Memory;
        double zeros = EndPadding.Zeros(Ensemble, blocksAfter, perNeighbour, information);
        yield return new(information - zeros, [other, channel]);
        foreach (SampledBlock earlier in Neighbours(chain, block, -Memory, -1))
        {
            yield return new(perNeighbour, [other, earlier.Messages[CoupledParity]]);
        }
    }
}
