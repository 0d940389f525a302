namespace TurboCoupling;

/// <summary>What <see cref="RawCodec.Decode"/> made of a file's frames.</summary>
public sealed record RawDecodingResult
{
    internal RawDecodingResult()
    {
    }

    /// <summary>The information bits of every frame, with <see cref="Bit.Erased"/> where erasures remain.</summary>
    public ReadOnlyMemory<byte> Bits { get; internal init; }

    /// <summary>The number of frames.</summary>
    public int Frames { get; internal init; }

    /// <summary>The frames that have bits left erased, did not converge, or do not fit what was received.</summary>
    public int FailedFrames { get; internal init; }

    /// <summary>Whether the soft decoder was used, rather than the erasure decoder.</summary>
    public bool IsSoft { get; internal init; }

    /// <summary>The channel that was assumed because the bits held errors and none was given; otherwise null.</summary>
    public SymmetricChannel? AssumedChannel { get; internal init; }
}
