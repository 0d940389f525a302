namespace TurboCoupling;

/// <summary>
/// Searches from the last inputs of each trellis. An error event that runs into the end needs no partner to close it,
/// so these few bits are in many of the lightest words, above all under an interleaver that leaves no others.
/// </summary>
internal static class TailSearch
{
    // The search starts from the inputs whose event to the end spans at most this many sent parities. Under heavy
    // puncturing those are very many, so their number is limited too. Both are choices that trade the number of roots
    // against the work for each.
    private const int Parities = 24, MostInputs = 256;

    // The most steps in an event of three ones, and the most weight of its codeword. They are chosen to lie beyond the
    // words that make the floor of a code with tails.
    private const int LongestTriple = 64, HeaviestTriple = 56;

    public static IEnumerable<Word> Run(Wiring wiring, long work, CancellationToken cancellation)
    {
        long[] Last(int parities) =>
        [
            .. from index in Enumerable.Range(0, wiring.Trellises.Length)
               let trellis = wiring.Trellises[index]
               from step in Enumerable.Range(0, trellis.Length).TakeLast(MostInputs)
               where trellis.SentBefore[trellis.Length] - trellis.SentBefore[step] <= parities
               let bit = wiring.InputAt(new Position(wiring.BlockCount / 2, index, step, IsParity: false))
               where wiring.IsInformation(bit)
               select bit,
        ];
        (long[] roots, long[] ofTriples) = (Last(Parities), Last(HeaviestTriple));
        Word[] SearchPart(long[] part)
        {
            var search = new EventSearch(wiring, Prices.Broad(wiring), cancellation);
            return [.. part.SelectMany(root => search.Run(root, 0, work / roots.Length)).Select(found => found.Word)];
        }

        return AllCores.Map([.. roots.Chunk(8)], SearchPart, null, cancellation).SelectMany(part => part)
            .Concat(AllCores.Map(ofTriples, root => Triples(wiring, root, work / ofTriples.Length), null, cancellation)
                .SelectMany(words => words));
    }

    /// <summary>
    /// The codewords in which two more ones close a bit's error event in another trellis. Such an event may be long,
    /// and the search by price meets too many others with more ones before it.
    /// </summary>
    private static List<Word> Triples(Wiring wiring, long root, long work)
    {
        var encoder = new SparseEncoder(wiring);
        var words = new List<Word>();

        // The root's position that is furthest from its trellis's end is the one that needs other ones to end its
        // event.
        Position at = wiring.Positions(ChainBit.Number(root)).ToArray()
            .MinBy(position => position.Step - wiring.Trellises[position.Trellis].Length).Later(ChainBit.Block(root));
        TrellisWiring trellis = wiring.Trellises[at.Trellis];

        // after[n] is the state n steps after a single one. The code is linear, so three ones end an event if the
        // states that each of them would leave alone add up to 0. The root may be any of the three.
        int[] after = new int[LongestTriple + 1];
        for (int steps = 0, state = 0; steps < after.Length; steps++)
        {
            after[steps] = state = trellis.Code.Branch(state, steps == 0 ? 1 : 0) % trellis.Code.StateCount;
        }

        IEnumerable<int[]> events =
            from span in Enumerable.Range(2, LongestTriple - 1)
            from middle in Enumerable.Range(1, span - 1)
            where (after[span] ^ after[span - middle] ^ after[0]) == 0
            from own in (int[])[0, middle, span]
            select (int[])[at.Step - own, at.Step - own + middle, at.Step - own + span];
        foreach (int[] steps in events.TakeWhile(_ => encoder.Work < work && at.Block < wiring.BlockCount))
        {
            long[] bits = steps[0] < 0 || steps[2] >= trellis.Length
                ? []
                : Array.ConvertAll(steps, step => wiring.InputAt(at with { Step = step }));
            if (bits.Distinct().Count(wiring.IsInformation) == 3 && encoder.Encode(bits, HeaviestTriple) is { } word)
            {
                words.Add(word);
            }
        }

        return words;
    }
}
