using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>What a protected file is read for.</summary>
internal enum Purpose
{
    /// <summary>To write the content up to the first byte that is missing, and then to throw.</summary>
    Decode,

    /// <summary>To go on beyond that, with zeros for what is missing.</summary>
    Salvage,

    /// <summary>To measure the margin too.</summary>
    Verify,
}

/// <summary>Decodes the stripes of a protected file, checks them and writes their content.</summary>
internal sealed class ContentRestorer(StreamAccess content, Purpose purpose)
{
    // A forged offset must not fill the disk, so the zeros for lost stripes are limited by the input read so far.
    private const long FreeZeros = 64 << 20, ZerosPerInputByte = 16;

    private readonly StripeDecoder _decoder = new(auditsAll: purpose == Purpose.Verify, content.CancellationToken);
    private readonly MarginGauge _margin = new();
    private byte[] _digest = StripeDigest.Start;
    private byte[]? _buffer;

    // Whether nothing is missing so far, so that the chain of digests still holds.
    private bool _isUnbroken = true;
    private long _recovered, _written, _zeros, _flippedBits;

    public async ValueTask<RecoveryReport> RestoreAsync(StreamAccess file, IProgress<long>? progress)
    {
        using var input = new InputWindow(file, content.Stream);
        var collector = new StripeCollector(input, progress);
        long position = 0, received = 0, damaged = 0, sent = 0, intactBytes = 0;
        bool ended = false;
        while (await collector.NextAsync().ConfigureAwait(false) is { Header: var header } stripe)
        {
            long allowedZeros = FreeZeros + (ZerosPerInputByte * input.BytesRead);
            await LoseAsync(header.Offset - position, allowedZeros).ConfigureAwait(false);
            if (Restore(stripe) is { } message)
            {
                await WriteAsync(message.Values, header.Length).ConfigureAwait(false);
            }
            else
            {
                _isUnbroken = false;
                await LoseAsync(header.Length, allowedZeros).ConfigureAwait(false);
            }

            (position, ended) = (header.End, header.IsLast);
            received += stripe.IntactCount;
            intactBytes += (long)stripe.IntactCount * stripe.Preamble.PacketLength;
            damaged += Math.Min(stripe.DamagedCount, header.PacketCount - stripe.IntactCount);
            sent += header.PacketCount;
            stripe.Recycle();
        }

        var report = new RecoveryReport
        {
            IsComplete = _isUnbroken && ended,
            IsLengthKnown = ended,
            Length = position,
            MissingBytes = position - _recovered,
            WrittenBytes = purpose == Purpose.Verify ? 0 : _written,
            ReceivedPackets = received,
            LostPackets = sent - received,
            DamagedPackets = damaged,
            FlippedBits = _flippedBits,
            SkippedBytes = collector.SkippedBytes,
            UnreadableBytes = input.Reader.UnreadableBytes,
            HasSurplus = input.BytesRead > intactBytes + collector.SkippedBytes,
            ForeignPackets = collector.ForeignPackets,
            ForeignPosition = collector.ForeignPosition,
        };
        if (purpose == Purpose.Verify)
        {
            report = report with { Margin = report.IsComplete ? _margin.Measure(_decoder) : 0 };
        }

        return report.IsComplete || purpose != Purpose.Decode ? report : throw new DataLossException(report);
    }

    /// <summary>The stripe's message, if what is not erased of it can be trusted.</summary>
    private Symbols? Restore(ReceivedStripe stripe)
    {
        if (_decoder.Decode(stripe, _isUnbroken ? _digest : null) is not { Message: { } symbols } decoded)
        {
            return null;
        }

        // Each digest builds on the one before, so after a loss only the packets' checksums vouch for the content.
        Message message = stripe.Header.Message;
        _isUnbroken &= !symbols.Erased.Span[..message.DataSymbols].Contains(true);
        if (_isUnbroken)
        {
            if (StripeDigest.Verify(_digest, stripe.Header, symbols.Values.Span) is not { } digest)
            {
                return null;
            }

            _digest = digest;
        }

        _recovered += message.ContentLength - message.CountMissing(symbols.Erased.Span);
        _flippedBits += decoded.Audit?.FlippedBits ?? 0;
        _margin.Add(stripe.Header, decoded.Audit?.Capacity ?? stripe.IntactCount);
        return symbols;
    }

    private async ValueTask LoseAsync(long length, long allowedZeros)
    {
        _isUnbroken &= length == 0;
        long count = purpose == Purpose.Salvage ? Math.Min(length, allowedZeros - _zeros) : 0;
        _zeros += count;
        for (byte[] zeros = new byte[Math.Min(count, 1 << 16)]; count > 0; count -= zeros.Length)
        {
            await WriteAsync(zeros.AsMemory(0, (int)Math.Min(count, zeros.Length))).ConfigureAwait(false);
        }
    }

    // A stream cannot take Memory<uint>, so the symbols are copied through a buffer small enough to stay in the cache.
    private async ValueTask WriteAsync(ReadOnlyMemory<uint> symbols, int length)
    {
        _buffer ??= GC.AllocateUninitializedArray<byte>(1 << 18);
        for (int start = 0; start < length; start += _buffer.Length)
        {
            int count = Math.Min(_buffer.Length, length - start);
            MemoryMarshal.AsBytes(symbols.Span).Slice(start, count).CopyTo(_buffer);
            await WriteAsync(_buffer.AsMemory(0, count)).ConfigureAwait(false);
        }
    }

    private async ValueTask WriteAsync(ReadOnlyMemory<byte> bytes)
    {
        if (_isUnbroken || purpose == Purpose.Salvage)
        {
            await content.WriteAsync(bytes).ConfigureAwait(false);
            _written += bytes.Length;
        }
    }
}
