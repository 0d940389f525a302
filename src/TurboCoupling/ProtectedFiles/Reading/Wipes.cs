namespace TurboCoupling;

/// <summary>What is known of a damaged packet that reaches into a stretch of wiped bytes.</summary>
/// <param name="Bytes">Its wiped stretches.</param>
/// <param name="Index">Its index, if its own is wiped and its neighbours tell it.</param>
internal sealed record Wipes(Range[] Bytes, int? Index = null)
{
    // Half of the smallest sector. Code symbols make no such run by chance.
    private const int LeastRun = 256;

    /// <summary>
    /// The stretches of zeros or of ones in the packet with which the bytes begin; null if there is none.
    /// </summary>
    public static Wipes? Find(ReadOnlySpan<byte> bytes, int packetLength)
    {
        List<Range>? found = null;
        for (int at = 0; at < packetLength;)
        {
            int start = at, end = at + 1;
            if (bytes[at] is 0 or byte.MaxValue)
            {
                ReadOnlySpan<byte> after = bytes[at..Math.Min(bytes.Length, packetLength + LeastRun)];
                start = bytes[..at].LastIndexOfAnyExcept(bytes[at]) + 1;
                end = at + (after.IndexOfAnyExcept(bytes[at]) is >= 0 and int run ? run : after.Length);

                // No packet begins with such a byte, so a run at its start has come from the packet before.
                if (start == 0 || end - start >= LeastRun || (end == bytes.Length && end - start > sizeof(ulong)))
                {
                    (found ??= []).Add(start..Math.Min(end, packetLength));
                }
            }

            // A run that is long enough covers one of these probes, of which the last is the packet's last byte.
            at = end >= packetLength ? packetLength : Math.Min(Math.Max(end, at + LeastRun), packetLength - 1);
        }

        return found is null ? null : new Wipes([.. found]);
    }

    /// <summary>Whether any of the packet's first bytes is wiped.</summary>
    public bool Reach(int length) => Bytes[0].Start.Value < length;
}
