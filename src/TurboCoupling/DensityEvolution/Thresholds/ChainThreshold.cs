namespace TurboCoupling;

/// <summary>Reduces the threshold of a chain of any length, under any window, to trials on short stretches.</summary>
internal sealed class ChainThreshold(Ensemble ensemble, TrialSettings settings)
{
    private readonly int _longStretch = FrontTrial.LongStretch(ensemble.Memory);

    public double Find(ThresholdOptions options, IProgress<double>? progress)
    {
        if (!Recursion.Of(ensemble).IsCoupled)
        {
            return Endless(progress);
        }

        int? chainLength = options.ChainLength;
        if (options.Window is not int blocks || blocks - ensemble.ClosingBlocks >= chainLength)
        {
            return chainLength is int length ? Terminated(length, progress) : Endless(progress);
        }

        // Each position of the window repeats the first, but for padding, which only helps. The last position has
        // to finish all its blocks, like a chain of its own.
        double first = blocks > _longStretch
            ? Endless(progress)
            : ChainTrial.FirstWindow(ensemble, blocks, options, settings).Threshold(progress);
        return chainLength is null ? first : Math.Min(first, Terminated(blocks - ensemble.ClosingBlocks, null));
    }

    /// <summary>The end of a chain, with room for the padding and for a front that has come this far.</summary>
    public Trial End(int chainLength = int.MaxValue) =>
        ChainTrial.Terminated(ensemble, Math.Min(chainLength, (5 * ensemble.Memory / 4) + 16), settings);

    private double Endless(IProgress<double>? progress) =>
        FrontTrial.Of(ensemble, settings).Threshold(progress);

    // Watching a slow front cross a long chain is dear, so the endless threshold vouches for that part.
    private double Terminated(int length, IProgress<double>? progress)
    {
        double front = Endless(progress), uncertainty = settings.Step;
        Trial end = End(length);
        if (!end.Reaches(front - uncertainty))
        {
            return end.Threshold(high: front - uncertainty);
        }

        // The chain does better than the front if it is short, or if a stronger front comes back from its end.
        Trial chain = ChainTrial.Terminated(ensemble, Math.Min(length, _longStretch), settings);
        double threshold = chain.ThresholdAbove(front + uncertainty) ?? front;
        return length > _longStretch && threshold > front
            ? Recursion.Of(ensemble, length).StabilityLimit(null, high: threshold)
            : threshold;
    }
}
