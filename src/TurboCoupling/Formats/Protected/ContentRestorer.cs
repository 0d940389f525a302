namespace TurboCoupling;

/// <summary>Decodes the spans of a protected file, checks them and writes their content.</summary>
/// <param name="content">Where the content goes.</param>
/// <param name="salvage">Whether to go on writing, with zeros for what is missing, once something is.</param>
/// <param name="cancellationToken">Stops the work.</param>
internal sealed class ContentRestorer(Stream content, bool salvage, CancellationToken cancellationToken)
{
    // A forged offset must not fill the disk, so the zeros for lost spans are limited by the input read so far.
    private const long FreeZeros = 64 << 20, ZerosPerInputByte = 16;

    private readonly SpanDecoder _decoder = new(cancellationToken);
    private byte[] _digest = SpanDigest.Start;
    private bool _intact = true;
    private long _recovered, _written, _zeros;

    public RecoveryReport Restore(PacketScanner scanner)
    {
        var collector = new SpanCollector(scanner);
        long position = 0, received = 0, sent = 0;
        bool ended = false;
        while (collector.Next() is { } span)
        {
            long allowedZeros = FreeZeros + (ZerosPerInputByte * scanner.BytesRead);
            Lose(span.Header.Offset - position, allowedZeros);
            if (_decoder.Decode(span) is not { } symbols || !TryTake(span.Header, symbols))
            {
                _intact = false;
                Lose(span.Header.Length, allowedZeros);
            }

            (position, ended) = (span.Header.End, span.Header.IsLast);
            received += span.PacketCount;
            sent += span.Header.PacketCount;
            span.Recycle();
        }

        return new RecoveryReport
        {
            IsComplete = _intact && ended,
            IsLengthKnown = ended,
            Length = position,
            MissingBytes = position - _recovered,
            WrittenBytes = _written,
            ReceivedPackets = received,
            LostPackets = sent - received,
            SkippedBytes = scanner.SkippedBytes,
            ForeignPackets = collector.ForeignPackets,
            ForeignPosition = collector.ForeignPosition,
        };
    }

    // Each digest builds on the one before, so they can be checked only while nothing is missing.
    private bool TryTake(SpanHeader header, Symbols symbols)
    {
        Message message = header.Message;
        Span<byte> bytes = message.Content(symbols.Values.Span);
        _intact &= !symbols.Erased.Span[..message.DataSymbols].Contains(true);
        if (_intact)
        {
            _digest = SpanDigest.Compute(_digest, bytes, header.IsLast);
            if (!message.Digest(symbols.Values.Span).SequenceEqual(_digest))
            {
                return false;
            }
        }

        _recovered += bytes.Length - message.CountMissing(symbols.Erased.Span);
        Write(bytes);
        return true;
    }

    private void Lose(long length, long allowedZeros)
    {
        _intact &= length == 0;
        long count = salvage ? Math.Min(length, allowedZeros - _zeros) : 0;
        _zeros += count;
        for (byte[] zeros = new byte[Math.Min(count, 1 << 16)]; count > 0; count -= zeros.Length)
        {
            cancellationToken.ThrowIfCancellationRequested();
            Write(zeros.AsSpan(0, (int)Math.Min(count, zeros.Length)));
        }
    }

    private void Write(ReadOnlySpan<byte> bytes)
    {
        if (_intact || salvage)
        {
            content.Write(bytes);
            _written += bytes.Length;
        }
    }
}
