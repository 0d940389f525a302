namespace TurboCoupling;

/// <summary>
/// Damages a protected file on purpose, in constant memory. What works packet by packet takes damaged packets too, so
/// that one kind of damage can follow another, and drops bytes that belong to no packet. Streams are left open.
/// Thread-safe.
/// </summary>
public static class PacketChannel
{
    private const int MaxGroup = 100_000, BufferLength = 1 << 18;

    /// <summary>Loses each packet with the channel's erasure probability.</summary>
    /// <param name="input">The protected file.</param>
    /// <param name="output">Receives the packets that are left.</param>
    /// <param name="channel">The channel.</param>
    /// <param name="seed">Picks the packets.</param>
    /// <param name="progress">Receives the number of bytes of input read so far.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>How many packets were read, and how many of them lost.</returns>
    /// <exception cref="InvalidDataException">The input is no protected file, or one of a later version.</exception>
    public static (long Packets, long Lost) Transmit(
        Stream input,
        Stream output,
        ErasureChannel channel,
        long seed = 0,
        IProgress<long>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(channel);
        var rng = new Rng(Rng.Derive(seed, RandomStream.Channel));
        bool Lose(ref Span<byte> packet)
        {
            packet = rng.NextDouble() < channel.Epsilon ? default : packet;
            return packet.IsEmpty;
        }

        return Transmit(input, output, Lose, progress, cancellationToken);
    }

    /// <summary>Flips each bit with the channel's crossover probability.</summary>
    /// <param name="input">The protected file.</param>
    /// <param name="output">Receives the packets.</param>
    /// <param name="channel">The channel.</param>
    /// <param name="seed">Picks the bits.</param>
    /// <param name="progress">Receives the number of bytes of input read so far.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>How many packets were read, and how many of them have a flipped bit.</returns>
    /// <exception cref="InvalidDataException">The input is no protected file, or one of a later version.</exception>
    public static (long Packets, long Lost) Transmit(
        Stream input,
        Stream output,
        SymmetricChannel channel,
        long seed = 0,
        IProgress<long>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(channel);
        var rng = new Rng(Rng.Derive(seed, RandomStream.Channel));

        // The number of bits between two flips is geometric, which spares a draw for every bit.
        double logKeep = Math.Log(1 - channel.Crossover);
        double Gap() => logKeep < 0 ? Math.Floor(Math.Log(1 - rng.NextDouble()) / logKeep) : double.PositiveInfinity;
        bool Flip(ref Span<byte> packet)
        {
            bool flipped = false;
            for (double bit = Gap(); bit < 8 * packet.Length; bit += 1 + Gap())
            {
                packet[(int)bit / 8] ^= (byte)(1 << ((int)bit % 8));
                flipped = true;
            }

            return flipped;
        }

        return Transmit(input, output, Flip, progress, cancellationToken);
    }

    /// <summary>Puts the packets out of order.</summary>
    /// <param name="input">The protected file.</param>
    /// <param name="output">Receives the packets.</param>
    /// <param name="group">How many consecutive packets are shuffled among themselves, from 2 to 100 000.</param>
    /// <param name="seed">Picks the order.</param>
    /// <param name="progress">Receives the number of bytes of input read so far.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>How many packets were read.</returns>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="group"/> is out of range.</exception>
    /// <exception cref="InvalidDataException">The input is no protected file, or one of a later version.</exception>
    public static long Shuffle(
        Stream input,
        Stream output,
        int group,
        long seed = 0,
        IProgress<long>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentNullException.ThrowIfNull(output);
        Require.InRange(group, 2, MaxGroup, "The packets in a group");
        var rng = new Rng(Rng.Derive(seed, RandomStream.Channel));
        var buffered = new BufferedStream(output, BufferLength);
        long count = 0;
        foreach (byte[][] packets in Packets(input, progress, cancellationToken).Select(p => p.ToArray()).Chunk(group))
        {
            rng.Shuffle<byte[]>(packets);
            Array.ForEach(packets, packet => buffered.Write(packet));
            count += packets.Length;
        }

        buffered.Flush();
        return count;
    }

    /// <summary>Makes a hole in a file of any kind, and leaves all other bytes as they are.</summary>
    /// <param name="input">The file.</param>
    /// <param name="output">Receives the file with the hole.</param>
    /// <param name="start">The first byte of the hole.</param>
    /// <param name="length">Its bytes.</param>
    /// <param name="cut">Whether they are cut out rather than zeroed.</param>
    /// <param name="progress">Receives the number of bytes of input read so far.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>How many bytes were read, and how many of them lay in the hole.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The start or the length is negative.</exception>
    public static (long Bytes, long Lost) MakeHole(
        Stream input,
        Stream output,
        long start,
        long length,
        bool cut = false,
        IProgress<long>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentNullException.ThrowIfNull(output);
        Require.InRange(start, 0, long.MaxValue, "The start of a hole");
        Require.InRange(length, 0, long.MaxValue, "The length of a hole");
        byte[] buffer = new byte[BufferLength];
        long bytes = 0, lost = 0;
        while (input.Read(buffer) is > 0 and int count)
        {
            cancellationToken.ThrowIfCancellationRequested();
            int from = (int)Math.Clamp(start - bytes, 0, count), inHole = (int)Math.Min(length - lost, count - from);
            buffer.AsSpan(from, inHole).Clear();
            output.Write(buffer.AsSpan(0, cut ? from : from + inHole));
            output.Write(buffer.AsSpan((from + inHole)..count));
            (bytes, lost) = (bytes + count, lost + inHole);
            progress?.Report(bytes);
        }

        return (bytes, lost);
    }

    /// <summary>The packets of a stream, intact or damaged, each valid until the next.</summary>
    internal static IEnumerable<Memory<byte>> Packets(
        Stream input, IProgress<long>? progress, CancellationToken cancellationToken)
    {
        using var window = new InputWindow(new StreamAccess(input, IsAsync: false, cancellationToken), Stream.Null);
        var scanner = new PacketScanner(window);
        byte[] buffer = new byte[Packet.MaxLength];
        while (StreamAccess.Result(window.FillAsync()))
        {
            progress?.Report(window.BytesRead);
            while (scanner.TryNext(out FoundPacket found))
            {
                found.Packet.Bytes.CopyTo(buffer);
                yield return buffer.AsMemory(0, found.Packet.Bytes.Length);
            }
        }

        scanner.RequireKnownFormat();
    }

    private static (long Packets, long Lost) Transmit(
        Stream input, Stream output, Damage damage, IProgress<long>? progress, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentNullException.ThrowIfNull(output);
        var buffered = new BufferedStream(output, BufferLength);
        long packets = 0, lost = 0;
        foreach (Memory<byte> packet in Packets(input, progress, cancellationToken))
        {
            Span<byte> bytes = packet.Span;
            lost += damage(ref bytes) ? 1 : 0;
            buffered.Write(bytes);
            packets++;
        }

        buffered.Flush();
        return (packets, lost);
    }

    private delegate bool Damage(ref Span<byte> packet);
}
