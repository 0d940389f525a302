using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>Reads a preamble that no packet has intact, by a majority of the packets that repeat it.</summary>
internal sealed class PreambleVote
{
    private const int MaxVoters = 63;

    // No preamble is shorter than the first, and none that a release has written is longer than the second.
    private const int ShortestPreamble = 31, LongestPreamble = 72;

    // For each bit: the votes for a 1 less those for a 0.
    private readonly int[] _lead = new int[8 * LongestPreamble];
    private readonly byte[] _packet = new byte[Packet.MaxLength];
    private int _voters;

    /// <summary>Votes on the preamble of the packet at the start of the bytes.</summary>
    /// <param name="bytes">The packet and what follows it.</param>
    /// <param name="searched">How many of them it looked at.</param>
    /// <returns>Null if the vote is tied or gives no valid header.</returns>
    public Preamble? Hold(ReadOnlySpan<byte> bytes, out int searched)
    {
        // The noisier this start is, the more is forgiven the others.
        int distance = Math.Min(NoisySignature.Loose, NoisySignature.Strict + 2 + NoisySignature.Distance(bytes));
        Array.Clear(_lead);
        for (searched = _voters = 0; _voters < MaxVoters && searched <= bytes.Length - ShortestPreamble;)
        {
            bool votes = searched == 0 || AreAlike(bytes, bytes[searched..]);
            if (votes)
            {
                Count(bytes[searched..Math.Min(bytes.Length, searched + LongestPreamble)]);
            }

            searched = NoisySignature.Find(bytes, searched + (votes ? ShortestPreamble : 1), distance);
        }

        return _voters < 2 ? null : Decide();
    }

    private static bool AreAlike(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second)
    {
        const int OtherBits = 8 * (ShortestPreamble - sizeof(ushort) - Preamble.IdentityLength);
        const double MaxDisagreement = 0.42, MaxStrangeness = 2.5;
        int identity = Preamble.Distance(
            first.Slice(Preamble.IdentityAt, Preamble.IdentityLength), second[Preamble.IdentityAt..]);
        int index = Preamble.Distance(first[Packet.IndexAt..Packet.HeadLength], second[Packet.IndexAt..]);
        int others = Preamble.Distance(first[..ShortestPreamble], second) - identity - index;
        return others <= MaxDisagreement * OtherBits
            && Preamble.Strangeness(identity, others, OtherBits) <= MaxStrangeness;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(ReadOnlySpan<byte> ballot)
    {
        _voters++;
        for (int bit = 0; bit < 8 * ballot.Length; bit++)
        {
            _lead[bit] += (2 * ((ballot[bit >> 3] >> (bit & 7)) & 1)) - 1;
        }
    }

    private Preamble? Decide()
    {
        Array.Clear(_packet, 0, LongestPreamble);
        for (int bit = 0; bit < _lead.Length; bit++)
        {
            _packet[bit >> 3] |= (byte)((_lead[bit] > 0 ? 1 : 0) << (bit & 7));
        }

        Packet.Signature.CopyTo(_packet);
        var packet = new Packet(_packet.AsSpan(0, Packet.StatedLength(_packet)));
        return !packet.Bytes.IsEmpty
            && Preamble.TryRead(packet, confidence: 0) is { Length: <= LongestPreamble } guess
            && Confidence(guess) is > 0 and double confidence
            ? Preamble.TryRead(packet, confidence)
            : null;
    }

    private double Confidence(Preamble preamble)
    {
        int[] leads =
        [
            .. _lead[(8 * Packet.VersionAt)..(8 * Packet.IndexAt)].Select(Math.Abs),
            .. _lead[(8 * Packet.HeadLength)..(8 * preamble.Length)].Select(Math.Abs),
        ];
        double votes = (double)_voters * leads.Length, outvoted = ((votes - leads.Sum()) / 2) + 1;
        return leads.Min() * Math.Log((votes - outvoted) / outvoted);
    }
}
