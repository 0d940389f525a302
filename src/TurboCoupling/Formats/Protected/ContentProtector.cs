using System.Buffers;

namespace TurboCoupling;

/// <summary>Cuts content of unknown length into spans and writes their packets.</summary>
internal sealed class ContentProtector(SpanPlanner planner, int spanLength, Stream output)
{
    private byte[] _digest = SpanDigest.Start;
    private uint? _file;
    private long _offset, _written, _packets;

    public ProtectionReport Protect(Stream content, IProgress<long>? progress, CancellationToken cancellationToken)
    {
        // A span leaves only when another whole one is in hand, so the last is never short unless it is the first.
        using IMemoryOwner<byte> owner = MemoryPool<byte>.Shared.Rent(2 * spanLength);
        Span<byte> buffer = owner.Memory.Span[..(2 * spanLength)];
        for (int held = 0; ; held = spanLength)
        {
            held += content.ReadAtLeast(buffer[held..], buffer.Length - held, throwOnEndOfStream: false);
            cancellationToken.ThrowIfCancellationRequested();
            bool isLast = held < buffer.Length;
            CoupledCode code = WriteSpan(buffer[..(isLast ? held : spanLength)], isLast);
            progress?.Report(_offset);
            if (isLast)
            {
                return new ProtectionReport(_offset, _written, _packets, code);
            }

            buffer[spanLength..].CopyTo(buffer);
        }
    }

    private CoupledCode WriteSpan(ReadOnlySpan<byte> content, bool isLast)
    {
        _digest = SpanDigest.Compute(_digest, content, isLast);
        uint tag = SpanDigest.Tag(_digest);
        SpanPlan plan = planner.Plan(content.Length);
        var header = new SpanHeader(
            _file ??= tag, _offset, tag, content.Length, isLast, plan.PacketCount, plan.PacketSymbols, plan.Recipe);
        if (!header.Admits(plan.Code))
        {
            // Never write what a reader would refuse.
            throw Require.OutOfRange("rate", $"{plan.Code} expands {content.Length} bytes beyond the format's limits.");
        }

        _written += SpanEncoder.Encode(header, plan.Code, content, _digest, output);
        _packets += plan.PacketCount;
        _offset = header.End;
        return plan.Code;
    }
}
