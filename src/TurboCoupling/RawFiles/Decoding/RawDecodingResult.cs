using System.ComponentModel;

namespace TurboCoupling;

/// <summary>What <see cref="RawCodec.Decode"/> made of a file's frames.</summary>
public sealed record RawDecodingResult
{
    internal RawDecodingResult()
    {
    }

    /// <summary>The information bits of every frame, with <see cref="Bit.Erased"/> where erasures remain.</summary>
    public ReadOnlyMemory<byte> Bits { get; internal init; }

    /// <summary>
    /// The a-posteriori LLR of each of those bits, if <see cref="RawDecodingOptions.WithPosterior"/> was set: after
    /// <see cref="LlrScale"/>, and clipped. The erasure decoder gives ±∞ and 0.
    /// </summary>
    public ReadOnlyMemory<float> Posterior { get; internal init; }

    /// <summary>The number of frames.</summary>
    public int Frames { get; internal init; }

    /// <summary>The frames that have bits left erased, did not converge, or do not fit what was received.</summary>
    public int FailedFrames => FailedFrameIndices.Count;

    /// <summary>Which frames those are, counted from 0, in order.</summary>
    public IReadOnlyList<int> FailedFrameIndices { get; internal init; } = [];

    /// <summary>
    /// Where frames consist of code blocks with CRCs, those that failed, counted from 0 through the whole file.
    /// </summary>
    public IReadOnlyList<int> FailedBlockIndices { get; internal init; } = [];

    /// <summary>
    /// What soft values were multiplied by to give LLRs, as stated or estimated: exactly 1 if they passed for true
    /// LLRs, and null for bits. A frame that failed at an estimated scale was tried at others too. Several
    /// transmissions are each given a scale of their own, and this is the first one's.
    /// </summary>
    public double? LlrScale { get; internal init; }

    /// <summary>Whether the values seem to have the opposite sign, or bits to be inverted.</summary>
    public SignVerdict Sign { get; internal init; }

    /// <summary>Why frames are likely to have failed.</summary>
    public FailureCause Cause { get; internal init; }

    /// <summary>The value with which a frame does pass, if the <see cref="Cause"/> names one.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public int? Suggestion { get; internal init; }

    /// <summary>Whether the soft decoder was used, rather than the erasure decoder.</summary>
    public bool IsSoft { get; internal init; }

    /// <summary>The channel that was assumed because the bits held errors and none was given; otherwise null.</summary>
    public SymmetricChannel? AssumedChannel { get; internal init; }
}
