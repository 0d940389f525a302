namespace TurboCoupling;

/// <summary><see cref="PpcRecursion"/> on samples.</summary>
internal sealed class SampledPpc(Ensemble ensemble, int? chainLength) : SampledRecursion(ensemble)
{
    // What the channel and a decoder say of its parity, for the upper and the lower one, and of the parity passed on.
    private const int Both = 2, Parity = 3, CoupledParity = 5;

    public override int Messages => 6;

    public override void Iterate(SampledChain chain, float[] channel)
    {
        double[] shares = [Ensemble.Split, 1 - Ensemble.Split];
        foreach (int decoder in (int[])[Upper, Lower])
        {
            chain.ForEach((block, sampler) =>
            {
                IEnumerable<Term> help = Near(chain, block, 1, Memory)
                    .Select(later => new Term(Ensemble.Lambda * shares[decoder] / Memory, [later.Messages[Both]]));
                SampledDecoder.Priors priors = new(channel, Input(chain, block, 1 - decoder, channel), help);
                Decode(block, sampler, decoder, priors, sampler.Part(block.Messages[Parity + decoder]));
            });
        }

        chain.ForEach((block, sampler) =>
        {
            Conclude(block, sampler, Upper, Lower, sampler.Part(block.Messages[Both]));
            var passed = shares.Select((share, decoder) => new Term(share, [block.Messages[Parity + decoder]]));
            sampler.Mix(passed, Ratios.Unknown, sampler.Part(block.Messages[CoupledParity]));
        });
    }

    private IEnumerable<Term> Input(SampledChain chain, SampledBlock block, int otherDecoder, float[] channel)
    {
        float[] other = block.Messages[otherDecoder];
        double perNeighbour = Ensemble.Lambda / Memory, information = Ensemble.InformationShare;
        int blocksAfter = (chainLength - 1 - block.Position) ?? Memory;
        double zeros = EndPadding.Zeros(Ensemble, blocksAfter, perNeighbour, information);
        yield return new(information - zeros, [other, channel]);
        foreach (SampledBlock earlier in Near(chain, block, -Memory, -1))
        {
            yield return new(perNeighbour, [other, earlier.Messages[CoupledParity]]);
        }
    }
}
