using System.Buffers;

namespace TurboCoupling;

/// <summary>Cuts content into stripes and writes their packets, interleaved if the output can seek.</summary>
/// <param name="options">The code and the order.</param>
/// <param name="output">Receives the packets.</param>
/// <param name="progress">Receives the bytes of content protected so far.</param>
internal sealed class ContentProtector(ProtectionOptions options, StreamAccess output, IProgress<long>? progress)
{
    private readonly StripePlanner _planner = new(options);
    private readonly StripeEncoder _encoder = new();
    private byte[] _digest = StripeDigest.Start;
    private uint[] _message = [];
    private StripeCode? _code;
    private uint? _file;
    private long _offset, _written, _packets, _stripes, _firstLength;
    private StripeHeader? _last;

    // Set if the file is interleaved. The places of all packets then depend on the length of the content, which must
    // not change.
    private (PacketInterleaver Interleaver, long Length)? _interleaving;

    /// <summary>The bytes of content in every stripe but the last; by default what the planner chooses.</summary>
    /// <remarks>
    /// Only tests set it. The format allows stripes of any length, and short ones let them check interleaving, holes
    /// and lost stripes on kilobytes, where the planner's need over 16 MiB.
    /// </remarks>
    public int StripeLength { get => field > 0 ? field : _planner.StripeLength; init; }

    private byte Version => _interleaving is null ? Packet.SequentialVersion : Packet.InterleavedVersion;

    public async ValueTask<ProtectionReport> ProtectAsync(StreamAccess content)
    {
        // A stripe leaves only when another whole one is in hand, so the last is never short unless it is the first.
        using IMemoryOwner<byte> owner = MemoryPool<byte>.Shared.Rent(2 * StripeLength);
        Memory<byte> buffer = owner.Memory[..(2 * StripeLength)];
        int held = await content.ReadAsync(buffer, buffer.Length).ConfigureAwait(false);
        bool interleaves = held == buffer.Length && !options.IsSequential && output.Stream.CanSeek;

        // Interleaving needs the length of the content beforehand, so content that does not tell it is copied to a file
        // first. That includes devices and streams that buffer a pipe: they can seek, but know of nothing beyond what
        // has been read.
        bool needsCopy = interleaves && Remaining(content.Stream) <= 0;
        using FileStream? rest = needsCopy ? TemporaryFile.Near(output.Stream) : null;
        if (rest is not null)
        {
            content = await CopyAsync(content, content with { Stream = rest }).ConfigureAwait(false);
        }

        if (interleaves)
        {
            long length = held + Remaining(content.Stream);
            _interleaving = (new PacketInterleaver(output, _planner.Cycles, Stripes(length)), length);
        }

        while (held == buffer.Length)
        {
            await WriteStripeAsync(buffer[..StripeLength], isLast: false).ConfigureAwait(false);
            buffer[StripeLength..].CopyTo(buffer);
            held = StripeLength + await content.ReadAsync(buffer[StripeLength..], StripeLength).ConfigureAwait(false);
        }

        await WriteStripeAsync(buffer[..held], isLast: true).ConfigureAwait(false);
        return new ProtectionReport(_offset, _written, _packets, _code!.Code)
        {
            Stripes = _stripes,
            FormatVersion = Version,
            Layout = (_last!, options.Ensemble.Rate, _planner.Cycles, _firstLength),
        };
    }

    private static long Remaining(Stream stream) => stream.CanSeek ? stream.Length - stream.Position : 0;

    private static async ValueTask<StreamAccess> CopyAsync(StreamAccess from, StreamAccess to)
    {
        byte[] buffer = new byte[1 << 20];
        while (await from.ReadAsync(buffer, buffer.Length).ConfigureAwait(false) is > 0 and int count)
        {
            await to.WriteAsync(buffer.AsMemory(0, count)).ConfigureAwait(false);
        }

        to.Stream.Position = 0;
        return to;
    }

    private IEnumerable<StripeHeader> Stripes(long length)
    {
        for (long offset = 0; offset + StripeLength <= length; offset += StripeLength)
        {
            bool isLast = length - offset < 2 * StripeLength;
            yield return Describe(offset, isLast ? (int)(length - offset) : StripeLength, isLast, tag: 0);
        }
    }

    private StripeHeader Describe(long offset, int length, bool isLast, uint tag)
    {
        StripePlan plan = _planner.Plan(length);
        var header = new StripeHeader(
            _file ?? tag, offset, tag, length, isLast, plan.PacketCount, plan.PacketSymbols, plan.Recipe);

        // Never write what a reader would refuse.
        return header.Admits(plan.Code)
            ? header with { Version = Version }
            : throw Require.OutOfRange("rate", $"{plan.Code} expands {length} bytes beyond the format's limits.");
    }

    private async ValueTask WriteStripeAsync(ReadOnlyMemory<byte> content, bool isLast)
    {
        if (_interleaving?.Length - _offset is long left && (isLast ? left != content.Length : left < 2 * StripeLength))
        {
            throw new IOException("The content changed its length while it was being protected.");
        }

        _digest = StripeDigest.Compute(_digest, content.Span, isLast);
        StripeHeader header = Describe(_offset, content.Length, isLast, StripeDigest.Tag(_digest));
        _code = _code?.Serves(header) == true ? _code : new StripeCode(header, _planner.Plan(content.Length).Code);
        _message = _message.Length == _code.PaddedSymbols ? _message : new uint[_code.PaddedSymbols];
        header.Message.Compose(content.Span, _digest, _message);
        ReadOnlyMemory<byte> packets = _encoder.Encode(header, _code, _message);
        if (_interleaving is var (interleaver, _))
        {
            await interleaver.WriteAsync(header, packets).ConfigureAwait(false);
        }
        else
        {
            await output.WriteAsync(packets).ConfigureAwait(false);
        }

        (_file, _offset, _last) = (header.File, header.End, header);
        _firstLength = _stripes == 0 ? packets.Length : _firstLength;
        _written += packets.Length;
        _packets += header.PacketCount;
        _stripes++;
        progress?.Report(_offset);
    }
}
