namespace TurboCoupling;

/// <summary>
/// Spreads the packets of every stripe evenly over a whole file, so that a hole takes the same share of each. The file
/// is a number of cycles, and a cycle holds a run of packets from each stripe in turn.
/// </summary>
internal sealed class PacketInterleaver
{
    private readonly StreamAccess _output;

    // Where the next run of each cycle goes.
    private readonly long[] _positions;

    /// <param name="output">A stream that can seek, at the start of the file.</param>
    /// <param name="cycles">The number of cycles.</param>
    /// <param name="stripes">All stripes, of whose headers only the sizes matter.</param>
    public PacketInterleaver(StreamAccess output, int cycles, IEnumerable<StripeHeader> stripes)
    {
        (_output, _positions) = (output, new long[cycles]);
        Array.Fill(_positions, output.Stream.Position);
        foreach (StripeHeader stripe in stripes)
        {
            long packetLength = stripe.PacketLength();
            for (int cycle = 0; cycle < cycles; cycle++)
            {
                _positions[cycle] += PacketsBefore(cycle, stripe) * packetLength;
            }
        }
    }

    /// <summary>Writes the next stripe. The last one leaves the stream at the end of the file.</summary>
    public async ValueTask WriteAsync(StripeHeader stripe, ReadOnlyMemory<byte> packets)
    {
        int length = packets.Length / stripe.PacketCount;
        for (int cycle = 0; cycle < _positions.Length; cycle++)
        {
            Range run = (PacketsBefore(cycle, stripe) * length)..(PacketsBefore(cycle + 1, stripe) * length);
            await _output.MoveWriterAsync(_positions[cycle]).ConfigureAwait(false);
            await _output.WriteAsync(packets[run]).ConfigureAwait(false);
            _positions[cycle] += packets[run].Length;
        }
    }

    private int PacketsBefore(int cycle, StripeHeader stripe) =>
        (int)((long)cycle * stripe.PacketCount / _positions.Length);
}
