using System.Buffers;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>
/// Sends bytes of any length over a link: it frames them in the blocks of a designed code, each with a checksum, and
/// gets them back from what a channel has made of the code bits. Immutable and thread-safe.
/// </summary>
/// <remarks>
/// The received values must begin with the first code bit; finding that in a signal is the caller's job. They may go on
/// after the last. Long content is decoded on all cores. A codec keeps its decoders from one call to the next, so use
/// one for all the messages of a link.
/// </remarks>
/// <example><code>
/// var codec = new ByteCodec(DesignedCode.Preset("1/2"));
/// byte[] sent = codec.Encode(content);
/// byte[] back = codec.Decode(llrs);
/// </code></example>
public sealed class ByteCodec
{
    private readonly Framing _framing;
    private readonly Lazy<FrameReceivers> _receivers;

    /// <summary>Makes a codec. Both ends of a link need the same design.</summary>
    /// <param name="design">A preset or any other design.</param>
    /// <exception cref="ArgumentException">Its blocks are too short for a checksum, or its chain too long.</exception>
    public ByteCodec(DesignedCode design)
    {
        ArgumentNullException.ThrowIfNull(design);
        _framing = new Framing(design);
        _receivers = new(() => new FrameReceivers(_framing, LlrScale));
    }

    /// <summary>
    /// What received values are multiplied by to give LLRs, if that is known. By default they are taken for LLRs, and a
    /// frame that then fails is tried on other scales.
    /// </summary>
    public double? LlrScale { get; init => field = new DecoderOptions { LlrScale = value }.LlrScale; }

    /// <summary>What a positive LLR stands for; a 0 by default.</summary>
    public LlrSign LlrSign { get; init; }

    /// <summary>The code bits that content takes, before zeros fill their last byte.</summary>
    /// <param name="contentLength">Its bytes.</param>
    /// <returns>The number of bits.</returns>
    public long CodeBits(long contentLength)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(contentLength);
        return _framing.CodeBits(contentLength);
    }

    /// <summary>Encodes content in one piece.</summary>
    /// <param name="content">Any bytes, or none.</param>
    /// <returns>The code bits, eight to a byte, with the first in the top bit.</returns>
    /// <exception cref="ArgumentException">The code bits would not fit an array; use a stream.</exception>
    public byte[] Encode(ReadOnlySpan<byte> content)
    {
        long length = (CodeBits(content.Length) + 7) / 8;
        var output = new ArrayBufferWriter<byte>(length <= Array.MaxLength
            ? (int)length
            : throw Require.Invalid(nameof(content), $"{content.Length} bytes are too many; encode a stream."));
        var sender = new ContentSender(_framing, output);
        sender.Push(content);
        sender.Complete();

        // The writer's array is exactly full, so it need not be copied.
        MemoryMarshal.TryGetArray(output.WrittenMemory, out ArraySegment<byte> sent);
        return sent.Array!;
    }

    /// <summary>Encodes a stream to its end, and writes each block as soon as it is full.</summary>
    /// <param name="content">The bytes. It is left open.</param>
    /// <param name="codeBits">Gets the code bits. It is left open.</param>
    /// <param name="format">How they are written. Only <see cref="RawFormat.Npy"/> holds them all in memory.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The content's length.</returns>
    public Task<long> EncodeAsync(
        Stream content,
        Stream codeBits,
        RawFormat format = RawFormat.Packed,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(content);
        ArgumentNullException.ThrowIfNull(codeBits);
        return new SentStream(_framing, codeBits, RequireFormat(format), cancellationToken).RunAsync(content);
    }

    /// <summary>Decodes LLRs in one piece.</summary>
    /// <param name="received">A value for each code bit.</param>
    /// <returns>The content.</returns>
    /// <exception cref="ContentLossException">Some of it is lost. The exception has the rest.</exception>
    /// <exception cref="ArgumentException">A value is NaN, or the values are unsigned soft bits.</exception>
    public byte[] Decode(ReadOnlySpan<float> received) => Decode(MemoryMarshal.AsBytes(received), RawFormat.F32);

    /// <inheritdoc cref="Decode(ReadOnlySpan{float})"/>
    public byte[] Decode(ReadOnlySpan<sbyte> received) => Decode(MemoryMarshal.AsBytes(received), RawFormat.I8);

    /// <summary>Decodes hard bits, or any other values as a binary format stores them.</summary>
    /// <param name="received">The values.</param>
    /// <param name="format">
    /// <see cref="RawFormat.Packed"/> for bits as <see cref="Encode"/> gives them, some of which may be flipped; or
    /// <see cref="RawFormat.Unpacked"/> for one to a byte. If the first window of those has a <see cref="Bit.Erased"/>,
    /// all bits that are not erased are taken to be right.
    /// </param>
    /// <returns>The content.</returns>
    /// <exception cref="ContentLossException">Some of it is lost. The exception has the rest.</exception>
    /// <exception cref="ArgumentException">They are neither bits nor LLRs, or the format is not binary.</exception>
    public byte[] Decode(ReadOnlySpan<byte> received, RawFormat format)
    {
        if (RequireFormat(format) is RawFormat.Text or RawFormat.Npy)
        {
            throw Require.Invalid(nameof(format), $"Values in the format {format} are decoded from a stream.");
        }

        Reception reception = Receive(fillsLosses: true, CancellationToken.None);
        ReceivedStream.Push(reception, received, format);
        ReceptionReport report = reception.Complete();
        byte[] content = reception.Delivery.Output.WrittenSpan.ToArray();
        return report.IsComplete ? content : throw new ContentLossException(report, content);
    }

    /// <summary>
    /// Decodes a stream up to the content's end, and writes each block as soon as it and all before it have passed.
    /// </summary>
    /// <param name="received">The values. It is left open, and may have been read beyond the content's end.</param>
    /// <param name="format">How they are stored. Text and NumPy arrays are read whole before decoding begins.</param>
    /// <param name="content">Gets the bytes, up to any loss. It is left open.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The content's length, and how much of it came late.</returns>
    /// <exception cref="ContentLossException">A block or the end is lost. Decoding stops with that frame.</exception>
    /// <exception cref="ArgumentException">The values are neither bits nor LLRs.</exception>
    public async Task<ReceptionReport> DecodeAsync(
        Stream received, RawFormat format, Stream content, CancellationToken cancellationToken = default)
    {
        ReceptionReport report =
            await ReceiveAsync(received, format, content, fillsLosses: false, cancellationToken).ConfigureAwait(false);
        return report.IsComplete ? report : throw new ContentLossException(report, default);
    }

    /// <summary>Does the same, but goes on after a loss and writes zeros in its place.</summary>
    /// <param name="received">The values. It is left open, and may have been read beyond the content's end.</param>
    /// <param name="format">How they are stored.</param>
    /// <param name="content">Gets the bytes. It is left open.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>Which bytes are lost, if any.</returns>
    /// <exception cref="ArgumentException">The values are neither bits nor LLRs.</exception>
    public Task<ReceptionReport> SalvageAsync(
        Stream received, RawFormat format, Stream content, CancellationToken cancellationToken = default) =>
        ReceiveAsync(received, format, content, fillsLosses: true, cancellationToken);

    private static RawFormat RequireFormat(RawFormat format) =>
        Enum.IsDefined(format) ? format : throw Require.OutOfRange(nameof(format), $"There is no format {format}.");

    private Reception Receive(bool fillsLosses, CancellationToken cancellation) =>
        new(_receivers.Value, LlrSign, new Delivery(fillsLosses), cancellation);

    private Task<ReceptionReport> ReceiveAsync(
        Stream received, RawFormat format, Stream content, bool fillsLosses, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(received);
        ArgumentNullException.ThrowIfNull(content);
        return new ReceivedStream(Receive(fillsLosses, cancellation), content, cancellation)
            .RunAsync(received, RequireFormat(format));
    }
}
