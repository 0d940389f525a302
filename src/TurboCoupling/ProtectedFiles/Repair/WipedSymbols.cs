namespace TurboCoupling;

/// <summary>Tells which symbols of a stripe's damaged packets are erasures, because their bytes were wiped.</summary>
/// <remarks>
/// A run of zeros or ones need not be damage, since blank content gives one too. But then nearly all packets have it in
/// the same rounds, which hold the same stretch of the codeword. Such symbols are kept.
/// </remarks>
internal static class WipedSymbols
{
    // A round is taken for blank content if this share of the packets has the same blank symbol there.
    private const double BlankShare = 0.9;

    /// <summary>For each of the stripe's packets, which symbols are erased; null if none is.</summary>
    public static bool[]?[] Of(ReceivedStripe stripe)
    {
        uint?[]? blanks = null;
        bool[]? Erased(ReceivedPacket packet)
        {
            bool[] erased = new bool[packet.Symbols.Length];
            foreach (Range bytes in packet.Wipes!.Bytes)
            {
                int first = Math.Max(0, bytes.Start.Value - stripe.Preamble.Length) / sizeof(uint);
                int end = (bytes.End.Value - stripe.Preamble.Length + sizeof(uint) - 1) / sizeof(uint);
                for (int round = first; round < Math.Min(end, erased.Length); round++)
                {
                    erased[round] = packet.Symbols[round] != (blanks ??= Blanks(stripe))[round];
                }
            }

            return erased;
        }

        return [.. stripe.Packets.Select(packet => packet.Wipes is null ? null : Erased(packet))];
    }

    /// <summary>The share of a packet's symbols that is left.</summary>
    public static double Kept(bool[]? erased) =>
        erased is null ? 1 : (double)erased.AsSpan().Count(false) / erased.Length;

    /// <summary>
    /// For each round, the symbol of all zeros or all ones that nearly every packet has there, if any.
    /// </summary>
    private static uint?[] Blanks(ReceivedStripe stripe)
    {
        int rounds = stripe.Header.PacketSymbols, packets = stripe.Packets.Count;
        int[] zeros = new int[rounds], ones = new int[rounds];
        foreach (ReceivedPacket packet in stripe.Packets)
        {
            for (int round = 0; round < rounds; round++)
            {
                zeros[round] += packet.Symbols[round] == 0 ? 1 : 0;
                ones[round] += packet.Symbols[round] == uint.MaxValue ? 1 : 0;
            }
        }

        // Content of zeros may have been wiped with ones, or the reverse, so packets with the other value are not
        // counted. The more frequent value is taken for the content.
        bool Prevails(int count, int other) => count > other && count >= BlankShare * (packets - other);
        return
        [
            .. zeros.Zip(ones, (zero, one) =>
                Prevails(zero, one) ? 0 : Prevails(one, zero) ? uint.MaxValue : (uint?)null),
        ];
    }
}
