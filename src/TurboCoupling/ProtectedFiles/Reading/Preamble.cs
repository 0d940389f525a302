using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>
/// The bytes that all packets of a stripe begin with: the head without the index, and the header. Being known, they
/// show where a damaged packet starts, whose it is, and how noisy. Immutable.
/// </summary>
internal sealed class Preamble
{
    /// <summary>The confidence from which a wrong bit need not be reckoned with.</summary>
    public const double Firm = 20;

    /// <summary>Where the tags and the offset lie, by which files and stripes differ.</summary>
    public const int IdentityAt = Packet.HeadLength, IdentityLength = 16;

    // The bytes in whole words, and which of their bits count.
    private readonly ulong[] _words, _mask;
    private readonly int _ones;

    private Preamble(Packet packet, StripeHeader header, double confidence)
    {
        (Header, PacketLength, Confidence) = (header, packet.Bytes.Length, confidence);
        Length = PacketLength - (header.PacketSymbols * sizeof(uint)) - Packet.ChecksumLength;
        _mask = new ulong[(Length + sizeof(ulong) - 1) / sizeof(ulong)];
        Span<byte> mask = MemoryMarshal.AsBytes(_mask.AsSpan());
        mask[..Length].Fill(byte.MaxValue);
        mask[Packet.IndexAt..Packet.HeadLength].Clear();
        _words = MemoryMarshal.Cast<byte, ulong>(packet.Bytes)[.._mask.Length].ToArray();
        for (int i = 0; i < _words.Length; i++)
        {
            _ones += BitOperations.PopCount(_words[i] &= _mask[i]);
        }
    }

    public StripeHeader Header { get; }

    public int PacketLength { get; }

    /// <summary>The LLR of its least certain bit; infinite if an intact packet had it.</summary>
    public double Confidence { get; }

    /// <summary>The bytes up to the symbols.</summary>
    public int Length { get; }

    public int Bits => 8 * (Length - sizeof(ushort));

    public ReadOnlySpan<byte> Bytes => MemoryMarshal.AsBytes(_words.AsSpan());

    /// <summary>The preamble of a packet; null if that breaks a rule of the format.</summary>
    public static Preamble? TryRead(Packet packet, double confidence) =>
        packet.HasKnownVersion && StripeHeader.TryRead(packet) is { } header ? new(packet, header, confidence) : null;

    /// <summary>The bits in which two equally long stretches differ.</summary>
    public static int Distance(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second)
    {
        int distance = 0;
        for (int i = 0; i < first.Length; i++)
        {
            distance += BitOperations.PopCount((uint)(first[i] ^ second[i]));
        }

        return distance;
    }

    /// <summary>
    /// By how many standard deviations two packets differ more in their identity than noise explains.
    /// </summary>
    public static double Strangeness(int identityErrors, int otherErrors, int otherBits)
    {
        double noise = (otherErrors + 1.0) / (otherBits + 2), expected = 8 * IdentityLength * noise;
        return (identityErrors - expected - 1) / Math.Sqrt(expected * (1 - noise));
    }

    /// <summary>The flipped bits, if the bytes begin with this preamble; all bits if they are too few.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Errors(ReadOnlySpan<byte> bytes)
    {
        ReadOnlySpan<ulong> words = MemoryMarshal.Cast<byte, ulong>(bytes);
        if (words.Length < _words.Length)
        {
            return Bits;
        }

        int errors = 0;
        for (int i = 0; i < _words.Length; i++)
        {
            errors += BitOperations.PopCount((words[i] & _mask[i]) ^ _words[i]);
        }

        return errors;
    }

    /// <summary>Whether the bytes begin with something like it. Noise does about once in 10⁹ tries.</summary>
    public bool Resembles(ReadOnlySpan<byte> bytes)
    {
        const double MaxCrossover = 0.32;
        ReadOnlySpan<ulong> words = MemoryMarshal.Cast<byte, ulong>(bytes);
        int kept = 0;
        for (int i = 0; i < Math.Min(words.Length, _words.Length); i++)
        {
            kept += BitOperations.PopCount(words[i] & _words[i]);
        }

        // Most of its bits are zeros, so ones and zeros are judged apart, lest a hole pass for it.
        double lost = _ones - kept, gained = Errors(bytes) - lost;
        return (lost / _ones) + (gained / (Bits - _ones)) <= 2 * MaxCrossover;
    }

    /// <summary>
    /// Whether a packet is one of this stripe, with hardly more flipped bits than a decoder can bear.
    /// </summary>
    public bool Owns(ReadOnlySpan<byte> bytes) => Resembles(bytes) && IdentityErrors(bytes) <= IdentityLength;

    /// <summary>The flipped bits in the identity of a packet that it resembles.</summary>
    public int IdentityErrors(ReadOnlySpan<byte> bytes) =>
        Distance(bytes.Slice(IdentityAt, IdentityLength), Bytes[IdentityAt..]);

    /// <summary>How much a packet that it resembles looks like one of another stripe.</summary>
    public double Strangeness(ReadOnlySpan<byte> bytes)
    {
        int errors = IdentityErrors(bytes);
        return Strangeness(errors, Errors(bytes) - errors, Bits - (8 * IdentityLength));
    }
}
