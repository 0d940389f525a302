namespace TurboCoupling;

/// <summary>Reduces the threshold of a chain of any length, under any window, to trials on short stretches.</summary>
internal sealed class ChainThreshold(Ensemble ensemble, double tolerance, CancellationToken cancellationToken)
{
    // Enough blocks for a front and the padding, so that a front which gets here sees the end of any longer chain.
    private readonly int _endStretch = (5 * ensemble.Memory) + 11;
    private readonly int _longStretch = FrontTrial.LongStretch(ensemble.Memory);

    public double Find(int? chainLength, int? window, IProgress<double>? progress)
    {
        if (ensemble.Lambda == 0)
        {
            return Short(1, 1 - ensemble.Rate, progress);
        }

        if (window is not int blocks || blocks >= chainLength)
        {
            return chainLength is int length ? Terminated(length, progress) : Endless(progress);
        }

        // Each position of the window repeats the first, but for padding, which only helps. The last position has
        // to finish all its blocks, like a chain of its own.
        double first = blocks > _longStretch ? Endless(progress) : FirstWindow(blocks, chainLength, progress);
        return chainLength is null ? first : Math.Min(first, Terminated(blocks, null));
    }

    /// <summary>Whether a front that reaches the end of the chain also finishes it.</summary>
    public bool EndDecodes(double epsilon, double margin, int chainLength = int.MaxValue)
    {
        int blocks = Math.Min(chainLength, _endStretch);
        return Stability.Holds(new TurboRecursion(ensemble, blocks), blocks, epsilon) && Chain(blocks).Decodes(epsilon, margin);
    }

    private double Endless(IProgress<double>? progress)
    {
        var recursion = new TurboRecursion(ensemble);
        return new FrontTrial(recursion, tolerance, cancellationToken)
            .Threshold(0, Stability.Limit(recursion, null, 1 - ensemble.Rate), progress);
    }

    private double FirstWindow(int blocks, int? chainLength, IProgress<double>? progress)
    {
        var recursion = new TurboRecursion(ensemble, chainLength);
        return new ChainTrial(recursion, blocks, isWindow: true, tolerance, cancellationToken)
            .Threshold(0, Stability.Limit(recursion, null, 1), progress);
    }

    // Watching a slow front cross a long chain is dear, so the endless threshold vouches for that part.
    private double Terminated(int length, IProgress<double>? progress)
    {
        double front = Endless(progress), step = tolerance / 4;
        if (!EndDecodes(Math.Max(0, front - step), step, length))
        {
            return Short(Math.Min(length, _endStretch), front, null);
        }

        // The chain does better than the front if it is short, or if a stronger front comes back from its end.
        int blocks = Math.Min(length, _longStretch);
        return Chain(blocks).ThresholdAbove(front + step, StableLimit(blocks, 1)) ?? front;
    }

    private double Short(int blocks, double high, IProgress<double>? progress) =>
        Chain(blocks).Threshold(0, StableLimit(blocks, high), progress);

    private double StableLimit(int blocks, double high) => Stability.Limit(new TurboRecursion(ensemble, blocks), blocks, high);

    private ChainTrial Chain(int blocks) =>
        new(new TurboRecursion(ensemble, blocks), blocks, isWindow: false, tolerance, cancellationToken);
}
