namespace TurboCoupling;

/// <summary>
/// Runs density evolution on samples at one Es/N0, and counts the iterations until certain blocks are decoded. Not
/// thread-safe.
/// </summary>
/// <remarks>
/// Samples are noisy, so a run cannot prove that decoding is stuck, as a <see cref="Trial"/> on erasures does. It only
/// tells how long decoding took, and <see cref="SampledSearch"/> finds the threshold from such times.
/// </remarks>
/// <param name="ensemble">The ensemble.</param>
/// <param name="chainLength">L; null for an endless chain.</param>
/// <param name="settings">The channel and the threads.</param>
/// <param name="isFinished">Is told which blocks are decoded, and says whether that ends the run.</param>
internal sealed class SampledTrial(
    Ensemble ensemble, int? chainLength, SamplingSettings settings, Func<bool[], bool> isFinished)
{
    // The blocks ahead of those that are followed are taken to be on the plateau, though they really dip a little below
    // it. The threshold moves with the square of that dip, so the square is kept under this share of the search's step
    // in dB. It is a choice: a smaller share follows more blocks, and so takes longer.
    private const double CutOffShare = 1.0 / 16;

    // The dip is a moving average over about so many iterations, or sampling noise alone would add blocks.
    private const int SmoothedIterations = 4;

    /// <summary>How many blocks the last successful run had to follow.</summary>
    public int BlocksFollowed { get; private set; }

    /// <summary>
    /// A trial that ends when the first block is decoded. The rest of the chain is then no worse off than the whole
    /// chain was at the start, so its blocks would follow one by one.
    /// </summary>
    public static SampledTrial UntilFirstBlock(Ensemble ensemble, int? chainLength, SamplingSettings settings) =>
        new(ensemble, chainLength, settings, decoded => decoded[0]);

    /// <summary>
    /// A trial that ends when a decoding front has started from either end of the chain. Padding makes the last m
    /// blocks easier than the others, so a front from the far end counts only once it has decoded m + 1.
    /// </summary>
    public static SampledTrial UntilEitherEnd(Ensemble ensemble, int chainLength, SamplingSettings settings)
    {
        bool HasFront(bool[] decoded) => decoded[0] || !decoded.TakeLast(ensemble.Memory + 1).Contains(false);
        return new(ensemble, chainLength, settings, HasFront);
    }

    /// <summary>A trial that ends when every block is decoded.</summary>
    public static SampledTrial UntilAllBlocks(Ensemble ensemble, int chainLength, SamplingSettings settings) =>
        new(ensemble, chainLength, settings, decoded => !decoded.Contains(false));

    /// <summary>Iterates a chain of which nothing is known, until the trial is finished.</summary>
    /// <param name="esN0Db">The channel.</param>
    /// <param name="stepDb">The least difference between channels that the caller wants to tell apart.</param>
    /// <param name="size">The samples in a population.</param>
    /// <param name="maxIterations">The iterations after which the run is given up.</param>
    /// <param name="seed">Picks the samples.</param>
    /// <param name="onIteration">Receives the iterations so far.</param>
    /// <returns>The iterations that it took; null if it was given up.</returns>
    public int? Run(double esN0Db, double stepDb, int size, int maxIterations, long seed, Action<int> onIteration)
    {
        float[] channel = settings.Channel.Llrs(esN0Db);
        Ratios.FromLlrs(channel);
        var recursion = SampledRecursion.Of(ensemble, chainLength);
        var chain = new SampledChain(recursion, chainLength + ensemble.ClosingBlocks, size, seed, settings);
        double dip = 0;
        for (int iteration = 1; iteration <= maxIterations; iteration++)
        {
            recursion.Iterate(chain, channel);
            onIteration(iteration);
            if (isFinished([.. chain.Blocks.Select(IsDecoded)]))
            {
                BlocksFollowed = chain.Blocks.Count;
                return iteration;
            }

            ExtendAheadOfFront(chain, stepDb, ref dip);
        }

        return null;
    }

    private bool IsDecoded(SampledBlock block) => block.Mmse < settings.DecodedMmse;

    /// <summary>Follows more blocks of an endless chain once the front is felt at the last ones.</summary>
    /// <param name="chain">The chain.</param>
    /// <param name="stepDb">As for <see cref="Run"/>.</param>
    /// <param name="dip">The share by which the MMSE of the last m blocks lies below that of the plateau.</param>
    private void ExtendAheadOfFront(SampledChain chain, double stepDb, ref double dip)
    {
        if (chain.Plateau is { } plateau && !IsDecoded(plateau))
        {
            double last = chain.Blocks.TakeLast(ensemble.Memory).Average(block => block.Mmse);
            dip += (1 - (last / plateau.Mmse) - dip) / SmoothedIterations;
            if (dip > Math.Sqrt(CutOffShare * stepDb) && chain.Blocks.Count < FrontTrial.LongStretch(ensemble.Memory))
            {
                chain.Extend(1 + (ensemble.Memory / 4));
                dip = 0;
            }
        }
    }
}
