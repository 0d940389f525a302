namespace TurboCoupling;

/// <summary>Runs density evolution on samples at one Es/N0, from the start until a goal is reached.</summary>
/// <param name="ensemble">The ensemble.</param>
/// <param name="chainLength">L; null for an endless chain.</param>
/// <param name="settings">The channel and the threads.</param>
/// <param name="goal">Is told which of the blocks that are followed are decoded.</param>
internal sealed class Passage(Ensemble ensemble, int? chainLength, SamplingSettings settings, Func<bool[], bool> goal)
{
    // The threshold depends on the square of the dip that is cut off ahead of the front. This is the square's share of
    // the step in dB.
    private const double CutOff = 1.0 / 16;

    /// <summary>The blocks that the last successful run had to follow.</summary>
    public int Reach { get; private set; }

    /// <summary>Waits for the first block. The chain is then no worse off than at the start, so all follow.</summary>
    public static Passage OfFirst(Ensemble ensemble, int? chainLength, SamplingSettings settings) =>
        new(ensemble, chainLength, settings, decoded => decoded[0]);

    /// <summary>Waits for a front from either end of a chain. One from the far end must get past the padding.</summary>
    public static Passage OfEitherEnd(Ensemble ensemble, int chainLength, SamplingSettings settings)
    {
        bool HasFront(bool[] decoded) => decoded[0] || !decoded.TakeLast(ensemble.Memory + 1).Contains(false);
        return new(ensemble, chainLength, settings, HasFront);
    }

    /// <summary>Waits for all blocks.</summary>
    public static Passage OfAll(Ensemble ensemble, int chainLength, SamplingSettings settings) =>
        new(ensemble, chainLength, settings, decoded => !decoded.Contains(false));

    /// <summary>Runs the decoder.</summary>
    /// <param name="terms">The channel, the populations and the most iterations.</param>
    /// <param name="onIteration">Receives the iterations so far.</param>
    /// <returns>The iterations that it took; null if they did not suffice.</returns>
    public int? Run(Terms terms, Action<int> onIteration)
    {
        float[] channel = settings.Channel.Llrs(terms.EsN0Db);
        Ratios.FromLlrs(channel);
        var recursion = SampledRecursion.Of(ensemble, chainLength);
        var chain = new SampledChain(recursion, chainLength + ensemble.ClosingBlocks, terms.Size, terms.Seed, settings);
        double dip = 0;
        for (int iteration = 1; iteration <= terms.Patience; iteration++)
        {
            recursion.Iterate(chain, channel);
            onIteration(iteration);
            if (goal([.. chain.Blocks.Select(IsDecoded)]))
            {
                Reach = chain.Blocks.Count;
                return iteration;
            }

            KeepAhead(chain, terms.Step, ref dip);
        }

        return null;
    }

    private bool IsDecoded(SampledBlock block) => block.Doubt < settings.Floor;

    // The dip is smoothed over a few iterations, or noise alone would lengthen the stretch.
    private void KeepAhead(SampledChain chain, double step, ref double dip)
    {
        if (chain.Plateau is { } plateau && !IsDecoded(plateau))
        {
            double last = chain.Blocks.TakeLast(ensemble.Memory).Average(block => block.Doubt);
            dip += (1 - (last / plateau.Doubt) - dip) / 4;
            if (dip > Math.Sqrt(CutOff * step) && chain.Blocks.Count < FrontTrial.LongStretch(ensemble.Memory))
            {
                chain.Extend(1 + (ensemble.Memory / 4));
                dip = 0;
            }
        }
    }

    /// <summary>The terms of one run.</summary>
    /// <param name="EsN0Db">The channel.</param>
    /// <param name="Step">The differences in dB that are to be told apart.</param>
    /// <param name="Size">The samples in a population.</param>
    /// <param name="Patience">The most iterations.</param>
    /// <param name="Seed">Picks the samples.</param>
    internal readonly record struct Terms(double EsN0Db, double Step, int Size, int Patience, long Seed);
}
