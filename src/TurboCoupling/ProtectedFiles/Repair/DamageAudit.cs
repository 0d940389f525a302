using System.Numerics;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>Measures the damage of a stripe against its packets as they were sent.</summary>
/// <param name="FlippedBits">In the symbols of the damaged packets.</param>
/// <param name="Worth">The capacity of what is left, in intact packets.</param>
/// <param name="ChecksumsAgree">Whether the damaged checksums are clear enough to confirm the packets, and do.</param>
internal readonly record struct DamageAudit(long FlippedBits, double Worth, bool ChecksumsAgree)
{
    // A wrong packet has another checksum, half of whose bits differ; beyond this many, noise would hide that.
    private const int MaxChecksumErrors = 13;

    // A wrong message changes many packets, while a burst may hit a checksum or two alone.
    private const int MaxDissenters = 2;

    /// <param name="sent">The packets that the restored message gives, in the order of their indices.</param>
    /// <param name="intact">The symbols of each intact packet, by its index.</param>
    /// <param name="noisy">The damaged packets.</param>
    public static DamageAudit Of(ReadOnlySpan<byte> sent, uint[]?[] intact, NoisyPacket[] noisy)
    {
        const int ChecksumBits = 8 * Packet.ChecksumLength;
        int length = sent.Length / intact.Length, witnesses = 0, dissenters = 0;
        double[] worth = Array.ConvertAll(intact, symbols => symbols is null ? 0.0 : 1.0);
        long flippedBits = 0;
        foreach (NoisyPacket packet in noisy)
        {
            uint[] symbols = packet.Received.Symbols;
            var original = new Packet(sent.Slice(packet.Index * length, length));
            (int flips, double kept) = (Flips(symbols, original, packet.Erased), WipedSymbols.Kept(packet.Erased));
            double crossover = Math.Min(0.5, flips / Math.Max(1, 32 * kept * symbols.Length));
            double expected = ChecksumBits * crossover;
            worth[packet.Index] += (1 - worth[packet.Index]) * kept * new SymmetricChannel(crossover).Capacity;
            flippedBits += flips;
            double most = expected + (5 * Math.Sqrt(expected * (1 - crossover))) + 2;
            bool isWiped = packet.Received.Wipes?.Bytes[^1].End.Value > length - Packet.ChecksumLength;
            if (most <= MaxChecksumErrors && !packet.Received.IsAtHole && !isWiped)
            {
                witnesses++;
                dissenters += BitOperations.PopCount(original.Checksum ^ packet.Received.Checksum) > most ? 1 : 0;
            }
        }

        for (int index = 0; index < intact.Length; index++)
        {
            if (intact[index] is { } symbols)
            {
                witnesses++;
                var original = new Packet(sent.Slice(index * length, length));
                dissenters += original.Symbols(symbols.Length).SequenceEqual(symbols) ? 0 : MaxDissenters + 1;
            }
        }

        return new(flippedBits, worth.Sum(), witnesses >= intact.Length / 2 && dissenters <= MaxDissenters);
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
