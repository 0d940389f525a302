using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>
/// What the code of a stripe encodes: the content, its digest and an <see cref="OuterParity"/> over both, in symbols of
/// four bytes. Each of a symbol's 32 bits belongs to a codeword of its own.
/// </summary>
/// <param name="ContentLength">The bytes of content.</param>
internal readonly record struct Message(int ContentLength)
{
    public int ContentSymbols => (ContentLength + sizeof(uint) - 1) / sizeof(uint);

    /// <summary>The symbols of content and digest.</summary>
    public int DataSymbols => ContentSymbols + (StripeDigest.Length / sizeof(uint));

    public OuterParity Parity => new(DataSymbols);

    public int Symbols => DataSymbols + Parity.Length;

    /// <summary>How many frames of <paramref name="code"/> the message takes.</summary>
    public int Frames(CoupledCode code) => (int)((Symbols + code.InformationLength - 1) / code.InformationLength);

    public Span<byte> Content(Span<uint> symbols) => MemoryMarshal.AsBytes(symbols)[..ContentLength];

    public Span<byte> Digest(Span<uint> symbols) => MemoryMarshal.AsBytes(symbols[ContentSymbols..DataSymbols]);

    /// <summary>Lays the message out and pads it with zeros.</summary>
    public void Compose(ReadOnlySpan<byte> content, ReadOnlySpan<byte> digest, Span<uint> symbols)
    {
        symbols[(ContentLength / sizeof(uint))..].Clear();
        content.CopyTo(Content(symbols));
        digest.CopyTo(Digest(symbols));
        Parity.Encode(symbols);
    }

    /// <summary>The bytes of content that lie in erased symbols.</summary>
    public int CountMissing(ReadOnlySpan<bool> erased)
    {
        int padding = (ContentSymbols * sizeof(uint)) - ContentLength;
        int symbols = erased[..ContentSymbols].Count(true);
        return (symbols * sizeof(uint)) - (padding > 0 && erased[ContentSymbols - 1] ? padding : 0);
    }
}
