using System.Numerics;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// Measures the damage of a restored stripe, by encoding it again and comparing the packets with those received.
/// </summary>
/// <remarks>
/// This also checks a stripe whose digest cannot be computed, because one before it is lost. The checksums in damaged
/// packets have flipped bits too, but are still much nearer to the right ones than to those of another message.
/// </remarks>
/// <param name="FlippedBits">In the symbols of the damaged packets.</param>
/// <param name="Capacity">The capacity of what is left, in intact packets.</param>
/// <param name="ChecksumsAgree">Whether at least half of the packets could be compared, and they agree.</param>
internal readonly record struct DamageAudit(long FlippedBits, double Capacity, bool ChecksumsAgree)
{
    // The checksum of a wrong packet differs in each of its 32 bits with probability 1/2, and so in more than 13 four
    // times in five. A packet whose noise could explain more than 13 tells too little to be compared.
    private const int MaxChecksumErrors = 13;

    // A wrong message changes many packets, while a burst may hit just a checksum or two. An intact packet must agree.
    private const int MaxMismatches = 2;

    /// <param name="sent">The packets that the restored message gives, in the order of their indices.</param>
    /// <param name="intact">The symbols of each intact packet, by its index.</param>
    /// <param name="noisy">The damaged packets.</param>
    public static DamageAudit Of(ReadOnlySpan<byte> sent, uint[]?[] intact, NoisyPacket[] noisy)
    {
        const int ChecksumBits = 8 * Packet.ChecksumLength;
        int length = sent.Length / intact.Length, compared = 0, mismatches = 0;
        double[] capacities = Array.ConvertAll(intact, symbols => symbols is null ? 0.0 : 1.0);
        long flippedBits = 0;
        foreach (NoisyPacket packet in noisy)
        {
            uint[] symbols = packet.Received.Symbols;
            var original = new Packet(sent.Slice(packet.Index * length, length));
            (int flips, double kept) = (Flips(symbols, original, packet.Erased), WipedSymbols.Kept(packet.Erased));
            double crossover = Math.Min(0.5, flips / Math.Max(1, 32 * kept * symbols.Length));

            // A second copy of a packet is credited with its share of what the first has left open.
            double open = 1 - capacities[packet.Index];
            capacities[packet.Index] += open * kept * new SymmetricChannel(crossover).Capacity;
            flippedBits += flips;

            // The errors that the packet's noise can explain in its checksum: five standard deviations above the mean,
            // and two more for a mean near 0.
            double expected = ChecksumBits * crossover;
            double tolerance = expected + (5 * Math.Sqrt(expected * (1 - crossover))) + 2;
            bool isWiped = packet.Received.Wipes?.Bytes[^1].End.Value > length - Packet.ChecksumLength;
            if (tolerance <= MaxChecksumErrors && !packet.Received.IsAtHole && !isWiped)
            {
                compared++;
                mismatches += BitOperations.PopCount(original.Checksum ^ packet.Received.Checksum) > tolerance ? 1 : 0;
            }
        }

        for (int index = 0; index < intact.Length; index++)
        {
            if (intact[index] is { } symbols)
            {
                compared++;
                var original = new Packet(sent.Slice(index * length, length));
                mismatches += original.Symbols(symbols.Length).SequenceEqual(symbols) ? 0 : MaxMismatches + 1;
            }
        }

        return new(flippedBits, capacities.Sum(), compared >= intact.Length / 2 && mismatches <= MaxMismatches);
    }

    /// <summary>The bits in which symbols that are not erased differ from those that were sent.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Flips(ReadOnlySpan<uint> symbols, Packet sent, bool[]? erased)
    {
        ReadOnlySpan<uint> original = sent.Symbols(symbols.Length);
        int flips = 0;
        for (int i = 0; i < symbols.Length; i++)
        {
            flips += erased?[i] == true ? 0 : BitOperations.PopCount(symbols[i] ^ original[i]);
        }

        return flips;
    }
}
