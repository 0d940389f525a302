namespace TurboCoupling;

/// <summary>
/// Damages a protected file on purpose, packet by packet, in constant memory. Bytes that belong to no intact packet
/// are dropped. Streams are left open. Thread-safe.
/// </summary>
public static class PacketChannel
{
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

    /// <summary>Flips each bit with the channel's crossover probability. One flip costs a decoder the packet.</summary>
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

    private static (long Packets, long Lost) Transmit(
        Stream input, Stream output, Damage damage, IProgress<long>? progress, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentNullException.ThrowIfNull(output);
        var scanner = new PacketScanner(input, progress, cancellationToken);
        var buffered = new BufferedStream(output, 1 << 18);
        Span<byte> buffer = stackalloc byte[Packet.MaxLength];
        long packets = 0, lost = 0;
        for (; scanner.TryNext(out Packet packet); packets++)
        {
            Span<byte> copy = buffer[..packet.Bytes.Length];
            packet.Bytes.CopyTo(copy);
            lost += damage(ref copy) ? 1 : 0;
            buffered.Write(copy);
        }

        buffered.Flush();
        return (packets, lost);
    }

    private delegate bool Damage(ref Span<byte> packet);
}
