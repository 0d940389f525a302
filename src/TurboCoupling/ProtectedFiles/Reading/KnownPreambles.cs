namespace TurboCoupling;

/// <summary>Tells which stripe a packet belongs to, and learns the preambles of new stripes as they appear.</summary>
internal sealed class KnownPreambles
{
    // One that has been forgotten is simply learnt again.
    private const int MaxKnown = 256;

    // Two preambles this close are two readings of one, since the tags of different stripes differ at random.
    private const int SameStripe = 4;

    // The strangeness that calls for a vote, and that at which a packet is better lost than misplaced.
    private const double Doubtful = 2, Foreign = 4.5;

    // Votes may search so many bytes for each byte of input, and cost at least a few packets' worth.
    private const int SearchPerByte = 16, FreeSearch = 1 << 22, LeastSearch = 1 << 13;

    private readonly List<Preamble> _known = [];
    private readonly PreambleVote _vote = new();
    private Preamble? _latest;
    private long _searched;

    public bool IsEmpty => _known.Count == 0;

    /// <summary>The preamble of an intact packet; null if it breaks a rule of the format.</summary>
    public Preamble? OfIntact(Packet packet)
    {
        for (int i = _known.Count; i >= 0; i--)
        {
            Preamble? known = i == _known.Count ? _latest : _known[i];
            if (known is { Confidence: double.PositiveInfinity } && known.Errors(packet.Bytes) == 0)
            {
                return _latest = known;
            }
        }

        Preamble? read = Preamble.TryRead(packet, double.PositiveInfinity);
        if (read is not null)
        {
            Learn(_latest = read);
        }

        return read;
    }

    /// <summary>The preamble of the damaged packet with which the bytes begin, if they do.</summary>
    /// <param name="bytes">Also holds the packets that may vote.</param>
    /// <param name="position">Where they are in the input.</param>
    /// <param name="isExpected">Whether a packet ends just before them.</param>
    public Preamble? OfDamaged(ReadOnlySpan<byte> bytes, long position, bool isExpected)
    {
        Preamble? nearest = Nearest(bytes);
        bool inDoubt = nearest is null
            ? NoisySignature.Distance(bytes) <= (isExpected ? NoisySignature.Loose : NoisySignature.Strict)
            : nearest.Confidence < Preamble.Firm || nearest.Strangeness(bytes) > Doubtful
                || (nearest != _latest && nearest.IdentityErrors(bytes) > SameStripe);
        if (inDoubt && _searched <= FreeSearch + (SearchPerByte * position))
        {
            Preamble? voted = _vote.Hold(bytes, out int searched);
            _searched += Math.Max(searched, LeastSearch);
            if (voted is not null && IsNews(voted, nearest, bytes))
            {
                Learn(voted);
                nearest = Nearest(bytes);
            }
        }

        return nearest?.Strangeness(bytes) <= Foreign ? _latest = nearest : null;
    }

    private static bool AreOne(Preamble first, Preamble second) => first.Errors(second.Bytes) <= SameStripe;

    private Preamble? Nearest(ReadOnlySpan<byte> bytes)
    {
        // Packets come in runs, so the latest stripe has a head start. Longer preambles have more bits to be flipped.
        const int HeadStart = 3;
        Preamble? nearest = null;
        int least = int.MaxValue;
        foreach (Preamble known in _known)
        {
            int cost = known.Errors(bytes) - (known.Bits / 4) - (known == _latest ? HeadStart : 0);
            (nearest, least) = cost < least ? (known, cost) : (nearest, least);
        }

        return nearest?.Resembles(bytes) == true ? nearest : null;
    }

    // A vote across the end of a run mixes two stripes; such a result explains the packet no better than its own.
    private bool IsNews(Preamble voted, Preamble? nearest, ReadOnlySpan<byte> bytes) =>
        _known.Find(known => AreOne(known, voted)) is { } rival
            ? voted.Confidence > rival.Confidence
            : nearest is null || voted.Errors(bytes) + SameStripe < nearest.Errors(bytes)
                || voted.Confidence >= Preamble.Firm;

    private void Learn(Preamble preamble)
    {
        _known.RemoveAll(known => known.Confidence < preamble.Confidence && AreOne(known, preamble));
        if (_known.Count == MaxKnown)
        {
            _known.RemoveAt(0);
        }

        _known.Add(preamble);
    }
}
