namespace TurboCoupling;

/// <summary>What a <see cref="ByteCodec"/> has received of some content. Immutable.</summary>
public sealed record ReceptionReport
{
    internal ReceptionReport(long length, (long Start, long Length)[] lost, bool hasEnd) =>
        (Length, Lost, HasEnd) = (length, lost, hasEnd);

    /// <summary>The content's bytes; without its end, those up to the last block that has passed.</summary>
    public long Length { get; }

    /// <summary>The ranges of bytes before <see cref="Length"/> that are lost, in order.</summary>
    public IReadOnlyList<(long Start, long Length)> Lost { get; }

    /// <summary>
    /// Whether the content's last block has passed. If not, anything after <see cref="Length"/> is lost.
    /// </summary>
    public bool HasEnd { get; }

    /// <summary>Whether all of the content has come.</summary>
    public bool IsComplete => HasEnd && Lost.Count == 0;

    /// <summary>The bytes that the window could not decode, and that came late from their whole chain.</summary>
    public long LateBytes { get; internal init; }

    /// <summary>The likely reason for a loss.</summary>
    public FailureCause Cause { get; internal init; }

    /// <summary>For <see cref="FailureCause.OtherPreset"/>, the preset with which the values decode.</summary>
    public Preset? Sender { get; internal init; }

    /// <summary>Describes the outcome for people; the wording may change.</summary>
    /// <returns>The length, and any loss with its cause.</returns>
    public override string ToString()
    {
        const int Listed = 5;
        string ranges = string.Join(
            ", ", Lost.Take(Listed).Select(range => Invariant($"{range.Start} to {range.Start + range.Length - 1}")));
        string lost = Lost.Count == 0 ? "" : Invariant(
            $"Lost {Lost.Sum(range => range.Length)} bytes: {ranges}{(Lost.Count > Listed ? ", and more" : "")}. ");
        string end = HasEnd ? "" : Invariant($"The content's end is missing; nothing has come from byte {Length} on. ");
        return Cause switch
        {
            FailureCause.None => Invariant($"Received {Length} bytes")
                + (LateBytes > 0 ? Invariant($", {LateBytes} of them after a stall.") : "."),
            FailureCause.Cut => $"{end}The input is cut short.",
            FailureCause.Silence => "The input is silent: every value is 0.",
            FailureCause.OppositeSign => "No block has passed, but the LLRs decode with the opposite sign.",
            FailureCause.InvertedBits => "No block has passed, but the bits decode if they are inverted.",
            FailureCause.OtherPreset => $"No block has passed, but the values decode with the preset {Sender}.",
            _ when Length == 0 && !HasEnd => "No block has passed. The channel is too poor, the sender has another "
                + "code, or the values do not begin with its first code bit.",
            _ => $"{lost}{end}The channel is too poor there, or values are missing.",
        };
    }
}
