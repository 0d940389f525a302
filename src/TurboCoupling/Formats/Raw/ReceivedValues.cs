namespace TurboCoupling;

/// <summary>What a file of received values holds: either <see cref="Bits"/> or <see cref="Llrs"/>.</summary>
public sealed class ReceivedValues
{
    internal ReceivedValues(byte[] bits) => Bits = bits;

    internal ReceivedValues(float[] llrs) => Llrs = llrs;

    /// <summary>0, 1 or <see cref="Bit.Erased"/> for each code bit; empty if the file holds LLRs.</summary>
    public ReadOnlyMemory<byte> Bits { get; }

    /// <summary>An LLR for each code bit, where positive means 0; empty if the file holds bits.</summary>
    public ReadOnlyMemory<float> Llrs { get; }

    /// <summary>
    /// The shape of a NumPy array of several dimensions, with −1 for the axis along the frames; otherwise null.
    /// <see cref="RawWriter"/> takes it, to write results in the same shape.
    /// </summary>
    public IReadOnlyList<int>? Shape { get; internal init; }

    internal int Length => Bits.Length + Llrs.Length;

    internal bool IsSignStated { get; init; }

    /// <summary>Whether the bits are floats that are all zero, and so may as well be LLRs that say nothing.</summary>
    internal bool MayBeSilence { get; init; }

    /// <summary>For bits that were collected from copies: the copies that say 0, less those that say 1.</summary>
    internal float[]? Votes { get; init; }

    /// <summary>Whether two copies of a bit differ.</summary>
    internal bool HasContradiction { get; init; }

    /// <summary>Which bits of a codeword were sent; null for all.</summary>
    internal bool[]? Sent { get; init; }

    /// <summary>Whether these are bits of which some are known.</summary>
    internal bool HasBits => HasContradiction || Bits.Span.ContainsAnyExcept(Bit.Erased);

    /// <summary>The LLRs, or for bits their votes.</summary>
    internal ReadOnlyMemory<float> ToSoft() => Bits.IsEmpty ? Llrs : Votes ?? Elements.FromBits(Bits.Span, 1, -1, 0);

    /// <summary>Refuses to combine bits with LLRs, since nothing tells what a bit is worth beside an LLR.</summary>
    internal void RequireSameKind(ReceivedValues other, string name)
    {
        if ((HasBits && !other.Llrs.IsEmpty) || (other.HasBits && !Llrs.IsEmpty))
        {
            throw Require.Invalid(name, $"One transmission holds bits and another LLRs; they cannot be combined.");
        }
    }
}
