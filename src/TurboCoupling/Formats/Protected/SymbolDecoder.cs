using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>
/// Decodes frames of symbols, one byte of each symbol at a time, as eight codewords with the same erasures. Not
/// thread-safe; several decoders may fill different bytes of the same symbols at once.
/// </summary>
internal sealed class SymbolDecoder(CoupledCode code)
{
    private const ulong LowBits = 0x0101010101010101;

    private readonly ErasureDecoder _decoder = new(code);

    // Bytes, handled eight at a time.
    private readonly ulong[] _receivedBytes = Words(code.CodewordLength), _erased = Words(code.CodewordLength);
    private readonly ulong[] _received = Words(code.CodewordLength);
    private readonly ulong[] _decoded = Words(code.InformationLength), _decodedBytes = Words(code.InformationLength);

    /// <summary>Decodes byte <paramref name="part"/> of every symbol. Erased symbols are zero, in and out.</summary>
    /// <exception cref="InvalidDataException">The symbols contradict the code.</exception>
    public void Decode(Symbols codeword, Symbols information, int part, CancellationToken cancellationToken)
    {
        Span<byte> receivedBytes = Bytes(_receivedBytes, codeword.Length), decoded = Bytes(_decoded, information.Length);
        ReadOnlySpan<byte> source = MemoryMarshal.AsBytes(codeword.Values.Span);
        for (int i = 0; i < receivedBytes.Length; i++)
        {
            receivedBytes[i] = source[(i * sizeof(uint)) + part];
        }

        codeword.Erased.Span.CopyTo(MemoryMarshal.Cast<ulong, bool>(_erased.AsSpan()));
        Array.Clear(_decodedBytes);
        for (int bit = 0; bit < 8; bit++)
        {
            Extract(bit);
            _decoder.Decode(Bytes(_received, codeword.Length), decoded, cancellationToken);
            Deposit(bit);
        }

        ReadOnlySpan<byte> decodedBytes = Bytes(_decodedBytes, information.Length);
        Span<byte> target = MemoryMarshal.AsBytes(information.Values.Span);
        Span<bool> erased = information.Erased.Span;
        for (int i = 0; i < decoded.Length; i++)
        {
            target[(i * sizeof(uint)) + part] = decodedBytes[i];
            erased[i] = decoded[i] == Bit.Erased;
        }
    }

    private static ulong[] Words(long bytes) => new ulong[(bytes + sizeof(ulong) - 1) / sizeof(ulong)];

    private static Span<byte> Bytes(Span<ulong> words, int length) => MemoryMarshal.AsBytes(words)[..length];

    private void Extract(int bit)
    {
        for (int i = 0; i < _received.Length; i++)
        {
            _received[i] = ((_receivedBytes[i] >> bit) & LowBits) | (_erased[i] * Bit.Erased);
        }
    }

    private void Deposit(int bit)
    {
        for (int i = 0; i < _decoded.Length; i++)
        {
            _decodedBytes[i] |= (_decoded[i] & LowBits) << bit;
        }
    }
}
