namespace TurboCoupling;

/// <summary>What a file of received values holds: either <see cref="Bits"/> or <see cref="Llrs"/>.</summary>
public sealed class ReceivedValues
{
    internal ReceivedValues(byte[] bits) => Bits = bits;

    internal ReceivedValues(float[] llrs) => Llrs = llrs;

    internal ReceivedValues(byte[] bits, float[] llrs) => (Bits, Llrs) = (bits, llrs);

    /// <summary>0, 1 or <see cref="Bit.Erased"/> for each code bit; empty if the file holds LLRs.</summary>
    public ReadOnlyMemory<byte> Bits { get; }

    /// <summary>An LLR for each code bit, where positive means 0; empty if the file holds bits.</summary>
    public ReadOnlyMemory<float> Llrs { get; }

    /// <summary>
    /// The shape of a NumPy array of several dimensions, with −1 for the axis along the frames; otherwise null.
    /// <see cref="RawWriter"/> takes it, to write results in the same shape.
    /// </summary>
    public IReadOnlyList<int>? Shape { get; internal set; }

    internal int Length => Bits.Length + Llrs.Length;

    internal bool IsSignStated { get; init; }

    /// <summary>
    /// Whether the file held soft values, which are <see cref="Bits"/> if all were certain or erased.
    /// </summary>
    internal bool WereSoft { get; init; }

    /// <summary>
    /// If <see cref="Llrs"/> are the sum of several transmissions: each of those, in the order of the codeword. They
    /// are kept because each may be on a scale of its own.
    /// </summary>
    internal ReadOnlyMemory<float>[]? Transmissions { get; init; }

    /// <summary>For bits that were collected from copies: the copies that say 0, less those that say 1.</summary>
    internal float[]? Votes { get; init; }

    /// <summary>Whether two copies of a bit differ.</summary>
    internal bool HasContradiction { get; init; }

    /// <summary>For each bit of a codeword, 1 if it was sent and 0 if not; null if all were.</summary>
    internal float[]? Sent { get; init; }

    /// <summary>Whether these are bits of which some are known.</summary>
    internal bool HasBits => HasContradiction || Bits.Span.ContainsAnyExcept(Bit.Erased);

    /// <summary>What is wrong if these decode with the opposite sign.</summary>
    internal FailureCause CauseIfOpposite =>
        WereSoft || Bits.IsEmpty ? FailureCause.OppositeSign : FailureCause.InvertedBits;

    /// <summary>The LLRs, or for bits their votes.</summary>
    internal ReadOnlyMemory<float> ToSoft() => Bits.IsEmpty ? Llrs : Votes ?? Elements.FromBits(Bits.Span, 1, -1, 0);

    /// <summary>
    /// The same for each transmission. All hard decisions count equally, so those of several stay one sum.
    /// </summary>
    internal ReadOnlyMemory<float>[] ToTransmissions() => Transmissions ?? [ToSoft()];

    /// <summary>Refuses to combine bits with LLRs, since nothing tells what a bit is worth beside an LLR.</summary>
    internal void RequireSameKind(ReceivedValues other, string name)
    {
        if ((HasBits && !other.Llrs.IsEmpty) || (other.HasBits && !Llrs.IsEmpty))
        {
            throw Require.Invalid(name, $"One transmission holds bits and another LLRs; they cannot be combined.");
        }
    }
}
