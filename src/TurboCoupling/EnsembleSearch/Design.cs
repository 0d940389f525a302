namespace TurboCoupling;

/// <summary>The outcome of a <see cref="DesignSearch"/>. Immutable.</summary>
public sealed record Design
{
    /// <summary>How far below the best a threshold may be for its coupling ratio to count as equally good.</summary>
    public const double Margin = 5e-5;

    internal Design(Ensemble ensemble, double threshold, double lambdaMin, double lambdaMax)
    {
        Ensemble = ensemble;
        Threshold = threshold;
        LambdaMin = lambdaMin;
        LambdaMax = lambdaMax;
    }

    /// <summary>A design whose rate leaves λ no room.</summary>
    internal Design(Ensemble ensemble, double threshold)
        : this(ensemble, threshold, ensemble.Lambda, ensemble.Lambda)
    {
    }

    /// <summary>The best ensemble, punctured to the rate that was asked for.</summary>
    public Ensemble Ensemble { get; }

    /// <summary>The threshold of its endless chain on the erasure channel.</summary>
    public double Threshold { get; }

    /// <summary>The least coupling ratio whose threshold is within <see cref="Margin"/> of the best.</summary>
    public double LambdaMin { get; }

    /// <summary>The greatest coupling ratio whose threshold is within <see cref="Margin"/> of the best.</summary>
    public double LambdaMax { get; }
}
