namespace TurboCoupling;

/// <summary>Tells which stripe a packet belongs to, and learns the preambles of new stripes as they appear.</summary>
/// <remarks>
/// An intact packet simply states its <see cref="Preamble"/>. A damaged one is given the likeliest of those that are
/// known. But that may be the wrong one, because the packet's stripe may be new, and in heavy noise none of its packets
/// is intact. So where the known preamble fits badly, the packet and those after it hold a <see cref="PreambleVote"/>,
/// and its result joins the known ones.
/// </remarks>
internal sealed class KnownPreambles
{
    /// <summary>
    /// Above the first <see cref="Preamble.IdentityZScore(ReadOnlySpan{byte})"/> a vote is held, and above the second
    /// the packet is dropped.
    /// </summary>
    /// <remarks>
    /// Both are choices. A needless vote costs only time, so the first is low. The second trades packets that are lost
    /// for nothing against packets of another stripe, which the decoder would take for evidence. The calibration
    /// `PreambleDetection` measures how often either kind exceeds them.
    /// </remarks>
    public const double VoteZScore = 2, ForeignZScore = 4.5;

    // Each damaged packet is compared with all known preambles, so this bounds the time. One that has been forgotten is
    // learnt again.
    private const int MaxKnown = 256;

    // Two preambles within this Hamming distance are two readings of one. The 32-bit tags of different stripes are
    // random, and come so close once in 10⁵ pairs.
    private const int SameStripeDistance = 4;

    // A work budget, which keeps the time linear in the input even if every byte looks like a packet. All votes
    // together may search FreeSearch bytes, and SearchPerByte more for each byte of input. A vote is charged at least
    // LeastSearch, for its fixed costs.
    private const int SearchPerByte = 16, FreeSearch = 1 << 22, LeastSearch = 1 << 13;

    private readonly List<Preamble> _known = [];
    private readonly PreambleVote _vote = new();
    private Preamble? _latest;
    private long _searched;

    public bool IsEmpty => _known.Count == 0;

    /// <summary>The preamble of an intact packet; null if it breaks a rule of the format.</summary>
    public Preamble? OfIntact(Packet packet)
    {
        if (IsExactlyOf(_latest, packet))
        {
            return _latest;
        }

        for (int i = _known.Count - 1; i >= 0; i--)
        {
            if (IsExactlyOf(_known[i], packet))
            {
                return _latest = _known[i];
            }
        }

        Preamble? read = Preamble.TryRead(packet, double.PositiveInfinity);
        if (read is not null)
        {
            _latest = read;
            Learn(read);
        }

        return read;
    }

    /// <summary>The preamble of the damaged packet with which the bytes begin; null if they begin with none.</summary>
    /// <param name="bytes">The packet, and after it the packets that may vote.</param>
    /// <param name="position">Where the bytes are in the input.</param>
    /// <param name="isExpected">Whether a packet ends just before them.</param>
    public Preamble? OfDamaged(ReadOnlySpan<byte> bytes, long position, bool isExpected)
    {
        Preamble? nearest = Nearest(bytes);
        if (NeedsVote(nearest, bytes, isExpected) && _searched <= FreeSearch + (SearchPerByte * position))
        {
            Preamble? voted = _vote.Hold(bytes, out int searched);
            _searched += Math.Max(searched, LeastSearch);
            if (voted is not null && IsWorthLearning(voted, nearest, bytes))
            {
                Learn(voted);
                nearest = Nearest(bytes);
            }
        }

        return nearest?.IdentityZScore(bytes) <= ForeignZScore ? _latest = nearest : null;
    }

    // A preamble from a vote does not count even if it is equal, so that an intact packet's own replaces it.
    private static bool IsExactlyOf(Preamble? known, Packet packet) =>
        known is { Reliability: double.PositiveInfinity } && known.Errors(packet.Bytes) == 0;

    private static bool AreOfOneStripe(Preamble first, Preamble second) =>
        first.Errors(second.Bytes) <= SameStripeDistance;

    private bool NeedsVote(Preamble? nearest, ReadOnlySpan<byte> bytes, bool isExpected)
    {
        if (nearest is null)
        {
            // No known stripe fits, so this is the first packet of a new one if it is a packet at all.
            return NoisySignature.Distance(bytes) <= (isExpected ? NoisySignature.Loose : NoisySignature.Strict);
        }

        // Where the run of the latest stripe ends, a stripe that is not known yet may well begin.
        bool mayStartNewStripe = nearest != _latest && nearest.IdentityErrors(bytes) > SameStripeDistance;
        return !nearest.IsReliable || nearest.IdentityZScore(bytes) > VoteZScore || mayStartNewStripe;
    }

    /// <summary>The likeliest known preamble, if the bytes resemble it.</summary>
    /// <remarks>
    /// With e errors in n bits at crossover p, the LLR for a preamble against random bytes is
    /// n·ln(2 − 2p) − e·ln((1 − p)/p). At p = 0.08 that is a negative multiple of e − n/4, which makes preambles of
    /// different lengths comparable.
    /// </remarks>
    private Preamble? Nearest(ReadOnlySpan<byte> bytes)
    {
        // Packets come in runs, so the latest stripe is the likeliest beforehand, and is forgiven a few errors.
        const int HeadStart = 3;
        Preamble? nearest = null;
        int least = int.MaxValue;
        foreach (Preamble known in _known)
        {
            int cost = known.Errors(bytes) - (known.Bits / 4) - (known == _latest ? HeadStart : 0);
            if (cost < least)
            {
                (nearest, least) = (known, cost);
            }
        }

        return nearest?.Resembles(bytes) == true ? nearest : null;
    }

    private bool IsWorthLearning(Preamble voted, Preamble? nearest, ReadOnlySpan<byte> bytes)
    {
        if (_known.Find(known => AreOfOneStripe(known, voted)) is { } earlier)
        {
            return voted.Reliability > earlier.Reliability;
        }

        // A vote across the end of a run mixes the tags of two stripes, and gives a preamble that no packet has. So a
        // result that is not reliable must fit the packet clearly better than the known preamble does.
        return nearest is null || voted.IsReliable || voted.Errors(bytes) + SameStripeDistance < nearest.Errors(bytes);
    }

    private void Learn(Preamble preamble)
    {
        _known.RemoveAll(known => known.Reliability < preamble.Reliability && AreOfOneStripe(known, preamble));
        if (_known.Count == MaxKnown)
        {
            _known.RemoveAt(0);
        }

        _known.Add(preamble);
    }
}
