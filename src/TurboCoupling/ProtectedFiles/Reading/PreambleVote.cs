using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// Reads a preamble that no packet has intact. The packets of a stripe repeat it, so it is decoded as a repetition code
/// is: by a majority on each bit.
/// </summary>
internal sealed class PreambleVote
{
    // More voters would cost time and gain little: at a crossover of 0.25 these lead by about 31 votes a bit, an LLR
    // of 34. The number is odd, so that a full vote has no tie.
    private const int MaxVoters = 63;

    // No preamble is shorter than the first, and none that a release has written is longer than the second.
    private const int ShortestPreamble = 31, LongestPreamble = 72;

    // For each bit: the votes for a 1 less those for a 0.
    private readonly int[] _leads = new int[8 * LongestPreamble];
    private readonly byte[] _packet = new byte[Packet.MaxLength];
    private int _voters;

    /// <summary>Votes on the preamble of the packet at the start of the bytes.</summary>
    /// <param name="bytes">The packet and what follows it.</param>
    /// <param name="searched">How many of them it looked at.</param>
    /// <returns>Null if the vote is tied or gives no valid header.</returns>
    public Preamble? Hold(ReadOnlySpan<byte> bytes, out int searched)
    {
        // The other packets have probably met the same noise as this one, so the search allows their signatures more
        // errors the more this one has.
        int distance = Math.Min(NoisySignature.Loose, NoisySignature.Strict + 2 + NoisySignature.Distance(bytes));
        Array.Clear(_leads);
        for (searched = _voters = 0; _voters < MaxVoters && searched <= bytes.Length - ShortestPreamble;)
        {
            bool votes = searched == 0 || MayShareStripe(bytes, bytes[searched..]);
            if (votes)
            {
                Count(bytes[searched..Math.Min(bytes.Length, searched + LongestPreamble)]);
            }

            searched = NoisySignature.Find(bytes, searched + (votes ? ShortestPreamble : 1), distance);
        }

        return _voters < 2 ? null : Decide();
    }

    /// <summary>
    /// Whether a second packet may vote on the preamble of the first. Only the bytes that every preamble has are
    /// compared.
    /// </summary>
    private static bool MayShareStripe(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second)
    {
        const int OtherBits = 8 * (ShortestPreamble - sizeof(ushort) - Preamble.IdentityLength);

        // Two copies that have each met a crossover p differ in a share 2p·(1 − p) of their bits, which is 0.42 at
        // p = 0.3. The z-score is a choice: a lower one loses voters, and a higher one lets other stripes vote.
        const double MaxDisagreement = 0.42, MaxZScore = 2.5;
        int identity = Preamble.HammingDistance(
            first.Slice(Preamble.IdentityAt, Preamble.IdentityLength), second[Preamble.IdentityAt..]);
        int index = Preamble.HammingDistance(first[Packet.IndexAt..Packet.HeadLength], second[Packet.IndexAt..]);
        int others = Preamble.HammingDistance(first[..ShortestPreamble], second) - identity - index;
        return others <= MaxDisagreement * OtherBits
            && Preamble.IdentityZScore(identity, others, OtherBits) <= MaxZScore;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(ReadOnlySpan<byte> copy)
    {
        _voters++;
        for (int bit = 0; bit < 8 * copy.Length; bit++)
        {
            _leads[bit] += (2 * ((copy[bit >> 3] >> (bit & 7)) & 1)) - 1;
        }
    }

    private Preamble? Decide()
    {
        Array.Clear(_packet, 0, LongestPreamble);
        for (int bit = 0; bit < _leads.Length; bit++)
        {
            _packet[bit >> 3] |= (byte)((_leads[bit] > 0 ? 1 : 0) << (bit & 7));
        }

        Packet.Signature.CopyTo(_packet);
        var packet = new Packet(_packet.AsSpan(0, Packet.StatedLength(_packet)));

        // Only the parsed header tells where the preamble ends, and so which bits its reliability depends on.
        if (packet.Bytes.IsEmpty || Preamble.TryRead(packet, reliability: 0) is not { Length: <= LongestPreamble } read)
        {
            return null;
        }

        double reliability = Reliability(read);
        return reliability > 0 ? Preamble.TryRead(packet, reliability) : null;
    }

    /// <summary>The LLR of the bit with the narrowest majority, leaving out the signature and the index.</summary>
    /// <remarks>
    /// A lead of k votes has the LLR k·ln((1 − p)/p). The crossover p is estimated as the share of votes that were
    /// outvoted, with one added so that it is never 0.
    /// </remarks>
    private double Reliability(Preamble preamble)
    {
        int[] leads =
        [
            .. _leads[(8 * Packet.VersionAt)..(8 * Packet.IndexAt)].Select(Math.Abs),
            .. _leads[(8 * Packet.HeadLength)..(8 * preamble.Length)].Select(Math.Abs),
        ];
        double votes = (double)_voters * leads.Length, outvoted = ((votes - leads.Sum()) / 2) + 1;
        return leads.Min() * Math.Log((votes - outvoted) / outvoted);
    }
}
