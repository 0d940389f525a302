namespace TurboCoupling;

/// <summary>
/// A code that a <see cref="CodeDesigner"/> has judged. Its waterfall and bound are erasure probabilities, or Eb/N0 in
/// dB at its true rate. Immutable.
/// </summary>
public sealed record RatedDesign
{
    internal RatedDesign(DesignedCode design) => Design = design;

    /// <summary>The code and its window.</summary>
    public DesignedCode Design { get; }

    /// <summary>The threshold of its chain and window on the erasure channel.</summary>
    public double Threshold { get; internal init; }

    /// <summary>
    /// The channel on which it loses one frame in a hundred, to stalls and to its floor together. It comes from a
    /// scaling law that is fitted to simulated frames, and errs on the safe side by <see cref="WaterfallError"/>.
    /// </summary>
    public double Waterfall { get; internal init; }

    /// <summary>
    /// The same without the frames that merely touch a high floor, as that of the paper's codes. For a code with a low
    /// floor it is <see cref="Waterfall"/>.
    /// </summary>
    public double WaterfallOfStalls { get; internal init; }

    /// <summary>The standard error of the fit.</summary>
    public double WaterfallError { get; internal init; }

    /// <summary>
    /// The trellis steps that its decoder takes for an information bit near the waterfall; NaN if the time ran out
    /// before. A step's work grows with the states, and is far less among erasures than with LLRs.
    /// </summary>
    public double StepsPerBit { get; internal init; }

    /// <summary>The blocks that were simulated for the waterfall; 0 if the time ran out before.</summary>
    public long SimulatedBlocks { get; internal init; }

    /// <summary>
    /// The bit error rate of its floor in its window, at the waterfall: as predicted, unless the decoder was seen to do
    /// otherwise. NaN if the time ran out before, and where the words that make the floor are not sought: for
    /// SC-SCC, the braided codes, and on AWGN for GSC-PCC with all information repeated.
    /// </summary>
    public double Floor { get; internal init; }

    /// <summary>
    /// The <see cref="NormalApproximation"/> for a block code of its latency and true rate, at a frame error rate of
    /// 0.01/L: that with which one of its own blocks is lost at the waterfall.
    /// </summary>
    public double Bound { get; internal init; }
}
