namespace TurboCoupling;

/// <summary>What decoding a protected file found. Immutable.</summary>
public sealed record RecoveryReport
{
    internal RecoveryReport()
    {
    }

    /// <summary>Whether all of the content was restored and matches its hash.</summary>
    public bool IsComplete { get; internal init; }

    /// <summary>Whether the end arrived. If not, an unknown amount follows <see cref="Length"/>.</summary>
    public bool IsLengthKnown { get; internal init; }

    /// <summary>The length of the content in bytes, as far as it is known.</summary>
    public long Length { get; internal init; }

    /// <summary>How many of those bytes could not be restored.</summary>
    public long MissingBytes { get; internal init; }

    /// <summary>How many bytes were written, the zeros that stand for missing ones included.</summary>
    public long WrittenBytes { get; internal init; }

    /// <summary>The intact packets, without duplicates.</summary>
    public long ReceivedPackets { get; internal init; }

    /// <summary>The missing and damaged packets of the spans of which any packet arrived.</summary>
    public long LostPackets { get; internal init; }

    /// <summary>The bytes of the input that belong to no intact packet.</summary>
    public long SkippedBytes { get; internal init; }

    /// <summary>The packets of other protected files, which were ignored.</summary>
    public long ForeignPackets { get; internal init; }

    /// <summary>Where in the input the first foreign packet starts; null if there is none.</summary>
    public long? ForeignPosition { get; internal init; }

    /// <summary>Says in a sentence what was restored or what is missing; the wording may change.</summary>
    /// <returns>The sentence.</returns>
    public override string ToString()
    {
        string packets = Invariant($"{LostPackets} of {LostPackets + ReceivedPackets} packets lost or damaged");
        double share = 100.0 * MissingBytes / Length;
        return this switch
        {
            { IsComplete: true } => Invariant($"Restored {Length} bytes, with {packets}."),
            { ReceivedPackets: 0 } => "Beyond repair: no intact packet is left, so all of the content is missing.",
            { IsLengthKnown: false } => Invariant(
                $"Beyond repair: all from byte {Length} on is missing, and so are {MissingBytes} bytes before it."),
            { MissingBytes: 0 } => $"Beyond repair: the hash that checks the content is missing, with {packets}.",
            _ => Invariant(
                $"Beyond repair: {MissingBytes} of {Length} bytes ({share:G3}%) are missing, with {packets}."),
        };
    }
}
