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

        // Every position of the window faces what the first one does, except that padding may help it. So the first
        // position decides, by decoding its oldest block. Only the last position has more to do: it must finish all its
        // blocks, like a terminated chain of that length.
        double first = blocks > _longStretch
            ? Endless(progress)
            : ChainTrial.FirstWindow(ensemble, blocks, options, settings).Threshold(progress);
        return chainLength is null ? first : Math.Min(first, Terminated(blocks - ensemble.ClosingBlocks, null));
    }

    /// <summary>
    /// A short chain that stands for the end of a long one which a front has reached. It has the m padded blocks, and
    /// m/4 + 16 before them to keep its start away. That number is a choice: more blocks make each trial slower.
    /// </summary>
    public Trial End(int chainLength = int.MaxValue) =>
        ChainTrial.Terminated(ensemble, Math.Min(chainLength, (5 * ensemble.Memory / 4) + 16), settings);

    private double Endless(IProgress<double>? progress) =>
        FrontTrial.Of(ensemble, settings).Threshold(progress);

    // A slow front takes many iterations to cross a long chain, so that is not watched. The endless chain tells whether
    // a front travels, and a short one whether the end then decodes.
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

        // A stretch stood in for a longer chain, whose ends do less for its stability.
        return length > _longStretch && threshold > front
            ? Recursion.Of(ensemble, length).StabilityLimit(null, high: threshold)
            : threshold;
    }
}
