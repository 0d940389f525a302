namespace TurboCoupling;

/// <summary>
/// The number system of a BCJR decoder's state and branch metrics. A branch's metric is relative to that of the branch
/// whose bits are both 0.
/// </summary>
internal interface IPathMetric<TVector>
{
    /// <summary>The identity of <see cref="Times"/>: the metric of a bit of which nothing is known.</summary>
    static abstract TVector Neutral { get; }

    /// <summary>The identity of <see cref="Plus"/>.</summary>
    static abstract TVector NoPath { get; }

    /// <summary>The metric of both of two independent events.</summary>
    static abstract TVector Times(TVector left, TVector right);

    /// <summary>The metric of either of two exclusive events.</summary>
    static abstract TVector Plus(TVector left, TVector right);

    /// <summary><c>Plus(Times(left, right), sum)</c>.</summary>
    static abstract TVector TimesPlus(TVector left, TVector right, TVector sum);

    /// <summary>Folds the state metrics, from state 0 on, into the one that they are normalised by.</summary>
    static abstract TVector Pivot(TVector pivot, TVector metric);

    /// <summary>Turns the pivot into the argument of <see cref="Normalize"/>.</summary>
    static abstract TVector Normalizer(TVector pivot);

    static abstract TVector Normalize(TVector metric, TVector normalizer);
}

/// <summary>A number system whose bits come in and go out as the integer LLRs of an <see cref="LlrFormat"/>.</summary>
internal interface ILlrMetric<TVector> : IPathMetric<TVector>
{
    /// <summary>The metric of a 1, from the bit's clipped LLR.</summary>
    static abstract TVector OfLlr(TVector llr);

    /// <summary>An extrinsic LLR, from the paths on which the bit is 0 and those on which it is 1.</summary>
    /// <param name="zeros">The metric of the paths with a 0.</param>
    /// <param name="ones">The metric of the paths with a 1.</param>
    /// <param name="limits">The knee beyond which the LLR is damped, and the clip.</param>
    static abstract TVector Extrinsic(TVector zeros, TVector ones, in LlrLimits<TVector> limits);
}

/// <summary>The bounds of an <see cref="LlrFormat"/> in every lane, each with its negative.</summary>
internal struct LlrLimits<TVector>
{
    public TVector Clip, NegativeClip, Knee, NegativeKnee;
}
