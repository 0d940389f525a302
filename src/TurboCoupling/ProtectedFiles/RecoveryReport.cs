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

    /// <summary>The missing and damaged packets of the stripes of which any packet arrived.</summary>
    public long LostPackets { get; internal init; }

    /// <summary>The bytes of the input that belong to no intact packet.</summary>
    public long SkippedBytes { get; internal init; }

    /// <summary>The bytes of the input that gave an I/O error, and were taken for lost.</summary>
    public long UnreadableBytes { get; internal init; }

    /// <summary>The packets of other protected files, which were ignored.</summary>
    public long ForeignPackets { get; internal init; }

    /// <summary>Where in the input the first foreign packet starts; null if there is none.</summary>
    public long? ForeignPosition { get; internal init; }

    /// <summary>Those of the <see cref="LostPackets"/> that were found with flipped bits.</summary>
    public long DamagedPackets { get; internal init; }

    /// <summary>
    /// The wrong bits in the symbols of those packets. Decoding counts them only in stripes that needed them.
    /// </summary>
    public long FlippedBits { get; internal init; }

    /// <summary>Whether the file is whole, repairable or lost.</summary>
    public FileCondition Condition =>
        !IsComplete ? FileCondition.Lost
        : LostPackets + SkippedBytes > 0 || HasSurplus ? FileCondition.Repairable
        : FileCondition.Whole;

    /// <summary>
    /// An estimate of the share of the remaining packets that the weakest stripe could still lose at random; 0 for a
    /// lost file. Null unless the report comes from <see cref="ProtectedFile.Verify"/>.
    /// </summary>
    public double? Margin { get; internal init; }

    /// <summary>Whether the input holds more than one copy of each of the file's packets.</summary>
    internal bool HasSurplus { get; init; }

    /// <summary>Says in a sentence what was restored or what is missing; the wording may change.</summary>
    /// <returns>The sentence.</returns>
    public override string ToString()
    {
        string packets = Invariant($"{LostPackets} of {LostPackets + ReceivedPackets} packets lost or damaged");
        packets += UnreadableBytes > 0 ? Invariant($" ({UnreadableBytes} bytes could not be read)") : "";
        double share = 100.0 * MissingBytes / Length;
        return this switch
        {
            { IsComplete: true, FlippedBits: > 0 } => Invariant(
                $"Restored {Length} bytes, with {packets} and {FlippedBits} flipped bits corrected."),
            { IsComplete: true } => Invariant($"Restored {Length} bytes, with {packets}."),
            { ReceivedPackets: 0, DamagedPackets: 0 } =>
                "Beyond repair: no intact packet is left, so all of the content is missing.",
            { IsLengthKnown: false } => Invariant(
                $"Beyond repair: all from byte {Length} on is missing, and so are {MissingBytes} bytes before it."),
            { MissingBytes: 0 } => $"Beyond repair: the hash that checks the content is missing, with {packets}.",
            _ => Invariant(
                $"Beyond repair: {MissingBytes} of {Length} bytes ({share:G3}%) are missing, with {packets}."),
        };
    }
}
