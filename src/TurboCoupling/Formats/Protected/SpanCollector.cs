namespace TurboCoupling;

/// <summary>
/// Sorts packets into spans and hands out the spans of one file in order. A span waits for stragglers until it is
/// complete, the input ends or memory runs short.
/// </summary>
internal sealed class SpanCollector(PacketScanner scanner)
{
    // More than the largest span takes, so that a span never has to leave before its own packets are in.
    private const int MaxBytesHeld = 80 << 20;
    private const int MaxSpansHeld = 256;

    private readonly List<ReceivedSpan> _held = [];
    private readonly HashSet<uint> _releasedTags = [];
    private readonly Stack<uint[]> _spare = new();
    private (byte[] Bytes, SpanHeader? Header) _latest = ([], null);
    private long _bytesHeld, _nextOffset;
    private uint? _file;

    /// <summary>The packets that belong to other files.</summary>
    public long ForeignPackets { get; private set; }

    /// <summary>Where in the input the first of them starts.</summary>
    public long? ForeignPosition { get; private set; }

    /// <summary>The next span, which may start after a gap; null when the input has ended.</summary>
    public ReceivedSpan? Next()
    {
        while (_bytesHeld <= MaxBytesHeld && _held.Count <= MaxSpansHeld && scanner.TryNext(out Packet packet))
        {
            if (Accept(packet) is { } span && span.PacketCount == span.Header.PacketCount && IsFirstInLine(span))
            {
                return Release(span);
            }
        }

        if (_held.Count == 0)
        {
            return null;
        }

        // A few stray packets must not decide which file this is, nor displace a span that can be restored.
        _file ??= (_held.Find(span => span.Coverage >= 1) ?? _held.MaxBy(span => span.BytesHeld)!).Header.File;
        return Release(_held
            .Where(span => span.Header.File == _file)
            .MinBy(span => (span.Header.Offset, -Math.Min(1, span.Coverage)))!);
    }

    private ReceivedSpan? Accept(Packet packet)
    {
        if (ReadHeader(packet.Body) is not { } header || packet.Index >= header.PacketCount)
        {
            return null;
        }

        if (!IsAwaited(header))
        {
            Discard(header, 1, scanner.PacketPosition);
            return null;
        }

        ReceivedSpan? span = _held.FindLast(held => held.Header == header);
        if (span is null)
        {
            _held.Add(span = new ReceivedSpan(header, scanner.PacketPosition, _spare));
        }

        _bytesHeld -= span.BytesHeld;
        span.Add(packet);
        _bytesHeld += span.BytesHeld;
        return span;
    }

    // Most packets repeat the header of the one before.
    private SpanHeader? ReadHeader(ReadOnlySpan<byte> body)
    {
        if (_latest.Header is not { } latest
            || body.Length != _latest.Bytes.Length + (latest.PacketSymbols * sizeof(uint))
            || !body.StartsWith(_latest.Bytes))
        {
            SpanHeader? header = SpanHeader.TryRead(body);
            _latest = (header is null ? [] : body[..^(header.PacketSymbols * sizeof(uint))].ToArray(), header);
        }

        return _latest.Header;
    }

    private bool IsAwaited(SpanHeader header) => header.File == (_file ?? header.File) && header.Offset >= _nextOffset;

    // A complete span of another file must not overtake a damaged one that came before it.
    private bool IsFirstInLine(ReceivedSpan span) =>
        span.Header.Offset == _nextOffset
        && span == _held.Find(held => _file is null || held.Header.Offset == _nextOffset);

    private ReceivedSpan Release(ReceivedSpan span)
    {
        _file = span.Header.File;
        _nextOffset = span.Header.IsLast ? long.MaxValue : span.Header.End;
        _releasedTags.Add(span.Header.Tag);
        foreach (ReceivedSpan passed in _held.FindAll(held => !IsAwaited(held.Header)))
        {
            Discard(passed.Header, passed.PacketCount, passed.Position);
            _bytesHeld -= passed.BytesHeld;
            _held.Remove(passed);
        }

        return span;
    }

    private void Discard(SpanHeader header, int packets, long position)
    {
        if (!_releasedTags.Contains(header.Tag))
        {
            ForeignPackets += packets;
            ForeignPosition = Math.Min(position, ForeignPosition ?? position);
        }
    }
}
