namespace TurboCoupling;

/// <summary>The schedule and limits of a decoder. Immutable.</summary>
public sealed record DecoderOptions
{
    private const int MaxRepeats = 1_000_000;

    /// <summary>
    /// W, the blocks in the sliding window: at least m + 1. By default the whole chain is decoded at once, by
    /// feed-forward and feedback sweeps (FF-FB).
    /// </summary>
    public int? Window { get; init; }

    /// <summary>
    /// The most turbo iterations in one visit to a block, at least 1. By default erasure decoders go on until nothing
    /// changes, and soft decoders choose a limit that suits the code.
    /// </summary>
    public int? Iterations
    {
        get;
        init => field = RequireRepeats(value, "iterations");
    }

    /// <summary>
    /// The most rounds, each a forward and a backward sweep, over the chain or one window position; at least 1. The
    /// default is as for <see cref="Iterations"/>.
    /// </summary>
    public int? Rounds
    {
        get;
        init => field = RequireRepeats(value, "rounds");
    }

    /// <summary>The arithmetic of soft decoders; MAP by default. Erasure decoders are always exact.</summary>
    public SoftAlgorithm Algorithm { get; init; }

    /// <summary>
    /// Whether soft decoders leave a block once it has converged, judged from its LLRs alone. On by default.
    /// </summary>
    public bool EarlyStop { get; init; } = true;

    /// <summary>
    /// What a soft decoder multiplies its input by to give LLRs, from 1e-30 to 1e30: 1 for true LLRs, 2/σ² for BPSK
    /// symbols. The products are taken at their word. A simulation's LLRs are true, so there 1 is the default.
    /// </summary>
    /// <remarks>
    /// By default <see cref="SoftAlgorithm.MaxLog"/> takes any scale. <see cref="SoftAlgorithm.Map"/> takes the values
    /// for true LLRs, unless they would be clipped and even the weakest block is implausibly reliable.
    /// </remarks>
    public double? LlrScale
    {
        get;
        init => field = value is double scale ? Require.InRange(scale, 1e-30, 1e30, "The LLR scale", "llrScale") : null;
    }

    /// <summary>Only the calibration of these constants sets others.</summary>
    internal SoftTuning Tuning { get; init; } = SoftTuning.Default;

    /// <summary>Refuses options without a window, which a streaming decoder needs.</summary>
    internal void RequireWindow()
    {
        if (Window is null)
        {
            throw Require.Invalid("window", $"A streaming decoder needs a window of at least m + 1 blocks.");
        }
    }

    /// <summary>The blocks that a decoder of <paramref name="code"/> holds at once, checked.</summary>
    internal int WindowFor(CoupledCode code)
    {
        if (Window is not int window)
        {
            code.RequireWholeFrame();
            return code.BlockCount;
        }

        int blocks = Math.Min(code.Ensemble.RequireWindow(window), code.BlockCount);
        return (long)blocks * code.BlockLength <= CoupledCode.MaxFrameSize
            ? blocks
            : throw Require.OutOfRange(
                nameof(window),
                $"A window of {window} blocks is too large; K·W may be at most {CoupledCode.MaxFrameSize}.");
    }

    private static int? RequireRepeats(int? value, string name) =>
        value is int count ? Require.InRange(count, 1, MaxRepeats, $"The {name}", name) : null;
}
