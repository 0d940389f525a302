namespace TurboCoupling;

/// <summary>What is known of a damaged packet that reaches into a stretch of wiped bytes.</summary>
/// <param name="Bytes">Its wiped stretches.</param>
/// <param name="Index">Its index, if its own is wiped and its neighbours tell it.</param>
internal sealed record Wipes(Range[] Bytes, int? Index = null)
{
    // Half of the smallest sector of a disk. Random symbols make no such run by chance. Blank content does, and
    // WipedSymbols tells that from damage.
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

                // A shorter run counts in two places. No packet begins with such a byte, so a run at its start has come
                // from the packet before. And a run at the end of the input may be a last, partial sector.
                if (start == 0 || end - start >= LeastRun || (end == bytes.Length && end - start > sizeof(ulong)))
                {
                    (found ??= []).Add(start..Math.Min(end, packetLength));
                }
            }

            // It is enough to look at every LeastRun-th byte, since a run of that length covers one of them. The
            // packet's last byte is looked at too, for a run that goes on into the next packet.
            at = end >= packetLength ? packetLength : Math.Min(Math.Max(end, at + LeastRun), packetLength - 1);
        }

        return found is null ? null : new Wipes([.. found]);
    }

    /// <summary>Whether any of the packet's first <paramref name="length"/> bytes is wiped.</summary>
    public bool TouchFirst(int length) => Bytes[0].Start.Value < length;
}
