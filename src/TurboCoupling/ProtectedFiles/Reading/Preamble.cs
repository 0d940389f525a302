using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>
/// The bytes that all packets of a stripe begin with: the head without the index, and the header. Immutable.
/// </summary>
/// <remarks>
/// Once they are known they serve as a radio's preamble does. They show where a damaged packet starts and which stripe
/// it belongs to, and their flipped bits estimate the noise that it has met.
/// </remarks>
internal sealed class Preamble
{
    /// <summary>
    /// The identity is the start of the header. It holds the tags and the offset, which tell stripes apart.
    /// </summary>
    public const int IdentityAt = Packet.HeadLength, IdentityLength = 16;

    // A bit with this LLR is wrong with a probability of e^−20 = 2·10⁻⁹, which is taken for never.
    private const double ReliableLlr = 20;

    // The bytes, padded to whole words. The mask leaves out the padding and the index.
    private readonly ulong[] _words, _mask;
    private readonly int _ones;

    private Preamble(Packet packet, StripeHeader header, double reliability)
    {
        (Header, PacketLength, Reliability) = (header, packet.Bytes.Length, reliability);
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

    /// <summary>
    /// The magnitude of the LLR of its least certain bit, if a <see cref="PreambleVote"/> gave it; infinite if it was
    /// read from an intact packet.
    /// </summary>
    public double Reliability { get; }

    /// <summary>Whether all of its bits can be taken for right.</summary>
    public bool IsReliable => Reliability >= ReliableLlr;

    /// <summary>The bytes up to the symbols.</summary>
    public int Length { get; }

    /// <summary>The bits that are known, which are all but those of the index.</summary>
    public int Bits => 8 * (Length - sizeof(ushort));

    public ReadOnlySpan<byte> Bytes => MemoryMarshal.AsBytes(_words.AsSpan());

    /// <summary>The preamble of a packet; null if that breaks a rule of the format.</summary>
    public static Preamble? TryRead(Packet packet, double reliability) =>
        packet.HasKnownVersion && StripeHeader.TryRead(packet) is { } header ? new(packet, header, reliability) : null;

    /// <summary>The bits in which two equally long stretches differ.</summary>
    public static int HammingDistance(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second)
    {
        int distance = 0;
        for (int i = 0; i < first.Length; i++)
        {
            distance += BitOperations.PopCount((uint)(first[i] ^ second[i]));
        }

        return distance;
    }

    /// <summary>
    /// Tests whether two preambles are of different stripes: by how many standard deviations their identities differ
    /// more than noise explains.
    /// </summary>
    /// <remarks>
    /// Outside the identity, differences are taken for noise. So those bits estimate the crossover p, by Laplace's
    /// rule, which never gives 0. Within one stripe the differences in the 128 bits of the identity are then binomial,
    /// with mean 128·p and variance 128·p·(1 − p). Another stripe has another 32-bit tag, which differs in 16 bits on
    /// average. One difference is forgiven, because at a mean near 0 a single flipped bit would count as more than a
    /// deviation.
    /// </remarks>
    public static double IdentityZScore(int identityErrors, int otherErrors, int otherBits)
    {
        double crossover = (otherErrors + 1.0) / (otherBits + 2), expected = 8 * IdentityLength * crossover;
        return (identityErrors - expected - 1) / Math.Sqrt(expected * (1 - crossover));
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

    /// <summary>Whether the bytes begin with a noisy copy of this preamble, or of one much like it.</summary>
    public bool Resembles(ReadOnlySpan<byte> bytes)
    {
        // A noisy copy passes 99 times in 100 at a crossover of 0.25, and random bytes pass about once in 10⁸ tries.
        // The calibration `PreambleDetection` measures both.
        const double MaxCrossover = 0.32;
        ReadOnlySpan<ulong> words = MemoryMarshal.Cast<byte, ulong>(bytes);
        int kept = 0;
        for (int i = 0; i < Math.Min(words.Length, _words.Length); i++)
        {
            kept += BitOperations.PopCount(words[i] & _words[i]);
        }

        // Most bits of a preamble are zeros, so by Hamming distance a zeroed hole would be close to it. The shares of
        // flipped ones and of flipped zeros are therefore averaged, which gives 0.5 for a hole too.
        double lost = _ones - kept, gained = Errors(bytes) - lost;
        return (lost / _ones) + (gained / (Bits - _ones)) <= 2 * MaxCrossover;
    }

    /// <summary>
    /// A stricter <see cref="Resembles"/>: at most one bit for each byte of the identity may be flipped too. That is a
    /// crossover of 1/8, a little beyond what a code of rate 1/2 can correct.
    /// </summary>
    public bool Matches(ReadOnlySpan<byte> bytes) => Resembles(bytes) && IdentityErrors(bytes) <= IdentityLength;

    /// <summary>The flipped bits in the identity of a packet that it resembles.</summary>
    public int IdentityErrors(ReadOnlySpan<byte> bytes) =>
        HammingDistance(bytes.Slice(IdentityAt, IdentityLength), Bytes[IdentityAt..]);

    /// <summary><see cref="IdentityZScore(int, int, int)"/> for a packet that it <see cref="Resembles"/>.</summary>
    public double IdentityZScore(ReadOnlySpan<byte> bytes)
    {
        int errors = IdentityErrors(bytes);
        return IdentityZScore(errors, Errors(bytes) - errors, Bits - (8 * IdentityLength));
    }
}
