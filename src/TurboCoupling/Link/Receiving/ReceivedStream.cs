using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>Feeds a <see cref="Reception"/> from one stream, and writes its content to another.</summary>
internal sealed class ReceivedStream(Reception reception, Stream content, CancellationToken cancellation)
{
    private const int BufferBytes = 1 << 16;

    // A source that keeps the reader waiting for so long is live, and what it has sent is decoded at once. A faster one
    // fills a frame for each core first.
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(25);

    /// <summary>Gives a reception the values that some bytes hold.</summary>
    /// <returns>The bytes that were used; the rest is part of a value.</returns>
    public static int Push(Reception reception, ReadOnlySpan<byte> bytes, RawFormat format)
    {
        const int Chunk = 1 << 9;
        Span<byte> bits = stackalloc byte[8 * Chunk];
        switch (format)
        {
            case RawFormat.F32: return Push<float>(reception, bytes);
            case RawFormat.I16: return Push<short>(reception, bytes);
            case RawFormat.I8: return Push<sbyte>(reception, bytes);
            case RawFormat.Unpacked: return Push<byte>(reception, bytes);
        }

        for (int start = 0; start < bytes.Length && !reception.Delivery.IsOver; start += Chunk)
        {
            Span<byte> unpacked = bits[..(8 * Math.Min(Chunk, bytes.Length - start))];
            PackedBits.Unpack(bytes[start..], unpacked);
            reception.Push<byte>(unpacked);
        }

        return bytes.Length;
    }

    public async Task<ReceptionReport> RunAsync(Stream received, RawFormat format)
    {
        if (format is RawFormat.Text or RawFormat.Npy)
        {
            NumberTable table = RawValues.Read(received, format, frameLength: null, zeroPadding: false, warn: null);
            reception.Push<float>(table.Values);
        }
        else
        {
            await PumpAsync(received, format).ConfigureAwait(false);
        }

        ReceptionReport report = reception.Complete();
        await WriteAsync().ConfigureAwait(false);
        return report;
    }

    private static int Push<T>(Reception reception, ReadOnlySpan<byte> bytes)
        where T : unmanaged, INumberBase<T>
    {
        reception.Push(MemoryMarshal.Cast<byte, T>(bytes));
        return bytes.Length - (bytes.Length % Unsafe.SizeOf<T>());
    }

    private async Task PumpAsync(Stream received, RawFormat format)
    {
        byte[] buffer = new byte[BufferBytes];
        TimeSpan waited = TimeSpan.Zero;
        for (int kept = 0; !reception.Delivery.IsOver;)
        {
            long start = Stopwatch.GetTimestamp();
            Task<int> read = received.ReadAsync(buffer.AsMemory(kept), cancellation).AsTask();
            await ((Task)read).WaitAsync(Patience > waited ? Patience - waited : default, cancellation)
                .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            waited += Stopwatch.GetElapsedTime(start);
            if (waited >= Patience || !read.IsCompleted)
            {
                waited = TimeSpan.Zero;
                reception.Decode(isInputOver: false);
                await WriteAsync().ConfigureAwait(false);
            }

            // After the content's end, a read that is under way is left behind.
            int count = reception.Delivery.IsOver ? 0 : await read.WaitAsync(cancellation).ConfigureAwait(false);
            if (count == 0)
            {
                return;
            }

            int used = Push(reception, buffer.AsSpan(0, kept + count), format);
            buffer.AsSpan(used, kept += count - used).CopyTo(buffer);
            waited = reception.Delivery.Output.WrittenCount > 0 ? TimeSpan.Zero : waited;
            await WriteAsync().ConfigureAwait(false);
        }
    }

    private async Task WriteAsync()
    {
        if (reception.Delivery.Output is { WrittenCount: > 0 } output)
        {
            await content.WriteAsync(output.WrittenMemory, cancellation).ConfigureAwait(false);
            await content.FlushAsync(cancellation).ConfigureAwait(false);
            output.ResetWrittenCount();
        }
    }
}
