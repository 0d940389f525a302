namespace TurboCoupling;

/// <summary>
/// Sorts packets into stripes and hands out the stripes of one file in order. A stripe waits for stragglers until it is
/// complete, the input ends or memory runs short.
/// </summary>
internal sealed class StripeCollector(InputWindow input, IProgress<long>? progress)
{
    // More than the largest stripe takes, so that a stripe never has to leave before its own packets are in.
    private const int MaxBytesHeld = 80 << 20;

    // The number of stripes is bounded, since each costs memory however few packets it has. But an interleaved file
    // begins with a full packet of every stripe, so each KiB of noted packets allows one more.
    private const int MaxStripesHeld = 256, BytesNotedPerStripe = 1024;

    // For the progress alone: a packet of an interleaved file counts as done by this share when it is noted, and wholly
    // when its stripe is handed out.
    private const double NotingShare = 0.1;

    private readonly PacketScanner _scanner = new(input);
    private readonly Dictionary<StripeHeader, ReceivedStripe> _held = [];
    private readonly SortedSet<ReceivedStripe> _inOrder = new(Comparer<ReceivedStripe>.Create(
        (first, second) => (first.Header.Offset, first.Position).CompareTo((second.Header.Offset, second.Position))));

    private readonly HashSet<uint> _releasedTags = [];
    private readonly Stack<uint[]> _spare = new();
    private (Preamble Preamble, ReceivedStripe Stripe)? _latest;
    private byte[]? _runBuffer;
    private long _bytesHeld, _bytesNoted, _nextOffset, _reported;
    private uint? _file;

    /// <summary>The bytes that belong to no intact packet.</summary>
    public long SkippedBytes => _scanner.SkippedBytes;

    /// <summary>The packets that belong to other files.</summary>
    public long ForeignPackets { get; private set; }

    /// <summary>Where in the input the first of them starts.</summary>
    public long? ForeignPosition { get; private set; }

    private bool HasRoom =>
        _bytesHeld <= MaxBytesHeld && _held.Count <= MaxStripesHeld + (_bytesNoted / BytesNotedPerStripe);

    /// <summary>The next stripe, which may start after a gap; null when the input has ended.</summary>
    /// <exception cref="InvalidDataException">The input was no protected file of a known version.</exception>
    public async ValueTask<ReceivedStripe?> NextAsync()
    {
        ReceivedStripe? next;
        do
        {
            ReportProgress();
            next = Scan();
        }
        while (next is null && HasRoom && await input.FillAsync().ConfigureAwait(false));

        if (_held.Count == 0)
        {
            _scanner.RequireKnownFormat();
            return null;
        }

        next ??= NextIncomplete();
        Release(next);
        if (next.BytesNoted > 0)
        {
            await next.LoadAsync(input, _runBuffer ??= new byte[ReceivedStripe.MaxRunLength]).ConfigureAwait(false);
        }

        return next;
    }

    private void ReportProgress()
    {
        _reported = Math.Max(_reported, input.BytesRead - (long)((1 - NotingShare) * _bytesNoted));
        progress?.Report(_reported);
    }

    /// <summary>Takes the pending packets, up to one that completes the stripe whose turn it is.</summary>
    private ReceivedStripe? Scan()
    {
        while (HasRoom && _scanner.TryNext(out FoundPacket found))
        {
            if (Accept(found) is { } stripe && stripe.IntactCount == stripe.Header.PacketCount && IsFirstInLine(stripe))
            {
                return stripe;
            }
        }

        return null;
    }

    private ReceivedStripe? Accept(FoundPacket found)
    {
        if (found.Preamble is not { Header: var header } preamble
            || (found.IsIntact && found.Packet.Index >= header.PacketCount))
        {
            return null;
        }

        if (!IsAwaited(header))
        {
            Discard(preamble, 1, found.Position);
            return null;
        }

        ReceivedStripe stripe = _latest?.Preamble == preamble ? _latest.Value.Stripe : Open(preamble, found.Position);
        Account(stripe, -1);
        if (header.Version == Packet.InterleavedVersion)
        {
            input.KeepFrom(found.Position);
            stripe.Note(found.Position, found.IsAtHole, found.Wipes);
        }
        else
        {
            stripe.Add(found.Packet, found.IsIntact, found.IsAtHole, found.Wipes);
        }

        Account(stripe, +1);
        return stripe;
    }

    private ReceivedStripe Open(Preamble preamble, long position)
    {
        if (!_held.TryGetValue(preamble.Header, out ReceivedStripe? stripe))
        {
            stripe = new ReceivedStripe(preamble, position, _spare);
            _held[preamble.Header] = stripe;
            _inOrder.Add(stripe);
        }

        _latest = (preamble, stripe);
        return stripe;
    }

    /// <summary>Adds a stripe's bytes to the totals, or with a sign of −1 takes them out.</summary>
    private void Account(ReceivedStripe stripe, int sign)
    {
        _bytesHeld += sign * stripe.BytesHeld;
        _bytesNoted += sign * stripe.BytesNoted;
    }

    private bool IsAwaited(StripeHeader header) =>
        header.File == (_file ?? header.File) && header.Offset >= _nextOffset;

    // A complete stripe of another file must not overtake a damaged one that came before it.
    private bool IsFirstInLine(ReceivedStripe stripe) =>
        stripe.Header.Offset == _nextOffset && stripe == _inOrder.Min
        && (_file is not null || _inOrder.All(held => held.Position >= stripe.Position));

    /// <summary>
    /// The stripe to hand out when there is no waiting any longer: the one of this file with the lowest offset.
    /// </summary>
    /// <remarks>
    /// A few stray packets must not decide which file this is, so it is that of the first stripe with enough packets,
    /// or else of the one with the most bytes. Nor must they displace a stripe that can be restored, so among stripes
    /// at one offset the coverage decides.
    /// </remarks>
    private ReceivedStripe NextIncomplete()
    {
        uint file = _file ?? (_inOrder.Where(stripe => stripe.Coverage >= 1).MinBy(stripe => stripe.Position)
            ?? _inOrder.MaxBy(stripe => stripe.BytesHeld + stripe.BytesNoted)!).Header.File;
        IEnumerable<ReceivedStripe> own = _inOrder.Where(stripe => stripe.Header.File == file);
        long offset = own.First().Header.Offset;
        return own.TakeWhile(stripe => stripe.Header.Offset == offset).MaxBy(stripe => Math.Min(1, stripe.Coverage))!;
    }

    private void Release(ReceivedStripe stripe)
    {
        bool isFirst = _file is null;
        (_file, _latest) = (stripe.Header.File, null);
        _nextOffset = stripe.Header.IsLast ? long.MaxValue : stripe.Header.End;
        _releasedTags.Add(stripe.Header.Tag);
        ReceivedStripe[] passed = isFirst
            ? [.. _inOrder.Where(held => !IsAwaited(held.Header))]
            : [.. _inOrder.TakeWhile(held => !IsAwaited(held.Header))];
        foreach (ReceivedStripe held in passed)
        {
            Discard(held.Preamble, held.FoundCount, held.Position);
            Account(held, -1);
            _held.Remove(held.Header);
            _inOrder.Remove(held);
        }
    }

    // Counts dropped packets as foreign, unless they are late ones of a stripe that was handed out, or their preamble
    // is unreliable and may be a misreading of this file's.
    private void Discard(Preamble preamble, long packets, long position)
    {
        if (preamble.IsReliable && !_releasedTags.Contains(preamble.Header.Tag))
        {
            ForeignPackets += packets;
            ForeignPosition = Math.Min(position, ForeignPosition ?? position);
        }
    }
}
