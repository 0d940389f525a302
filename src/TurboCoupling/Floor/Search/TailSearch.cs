namespace TurboCoupling;

/// <summary>
/// Searches from the last inputs of each trellis. An error event that runs into the end needs no partner to close it,
/// so these few bits are in many of the lightest words, above all under an interleaver that leaves no others.
/// </summary>
internal static class TailSearch
{
    // The inputs are those whose event would span up to so many sent parities, but no more than a few hundred.
    private const int Parities = 24, MostInputs = 256;

    public static IEnumerable<Word> Run(Wiring wiring, long work, CancellationToken cancellation)
    {
        long[] roots =
        [
            .. from index in Enumerable.Range(0, wiring.Trellises.Length)
               let trellis = wiring.Trellises[index]
               from step in Enumerable.Range(0, trellis.Length).TakeLast(MostInputs)
               where trellis.SentBefore[trellis.Length] - trellis.SentBefore[step] <= Parities
               let bit = wiring.InputAt(new Position(wiring.BlockCount / 2, index, step, IsParity: false))
               where wiring.IsInformation(bit)
               select bit,
        ];
        Word[] SearchPart(long[] part)
        {
            var search = new EventSearch(wiring, Prices.Broad(wiring), cancellation);
            return [.. part.SelectMany(root => search.Run(root, 0, work / roots.Length)).Select(found => found.Word)];
        }

        return AllCores.Map([.. roots.Chunk(8)], SearchPart, null, cancellation).SelectMany(part => part);
    }
}
