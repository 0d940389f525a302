namespace TurboCoupling;

/// <summary>
/// Slides the lightest codewords along the first trellis. An algebraic interleaver repeats a word at many shifts, and
/// this counts them all once one is known.
/// </summary>
internal static class ShiftSearch
{
    // A word with fewer light shifts than this is taken to have them by coincidence, and not from the interleaver's
    // structure. They are left out, since they say nothing of the words that were not found.
    private const int FewestShifts = 8;

    // Puncturing gives the shifts of a word different weights, so they may be this much heavier than the word.
    private const int ExtraWeight = 2;

    /// <summary>The shifts of as many of the words, taken in order, as the work allows.</summary>
    public static HashSet<Word> Run(Wiring wiring, IEnumerable<Word> words, long work, CancellationToken cancellation)
    {
        var encoder = new SparseEncoder(wiring);
        var found = new HashSet<Word>();
        foreach (Word word in words.TakeWhile(_ => encoder.Work < work))
        {
            cancellation.ThrowIfCancellationRequested();
            if (!word.IsAtEnd && !found.Contains(word) && encoder.IsCodeword(word)
                && Shifts(wiring, encoder, word, work) is { Count: >= FewestShifts } shifts)
            {
                found.UnionWith(shifts);
            }
        }

        return found;
    }

    private static List<Word> Shifts(Wiring wiring, SparseEncoder encoder, Word word, long work)
    {
        int length = wiring.Trellises[0].Length;
        Position[] positions =
        [
            .. from bit in word.InformationBits(wiring, Math.Min(wiring.Memory, word.Translates - 1))
               from position in wiring.Positions(ChainBit.Number(bit)).ToArray().Where(at => at.Trellis == 0).Take(1)
               select position.Later(ChainBit.Block(bit)),
        ];
        var shifts = new List<Word>();
        long[] bits = new long[positions.Length];
        for (int shift = 0; shift < length && bits.Length > 0 && encoder.Work < work; shift++)
        {
            int valid = 0;
            for (; valid < bits.Length; valid++)
            {
                bits[valid] = wiring.InputAt(positions[valid] with { Step = (positions[valid].Step + shift) % length });
                if (!wiring.IsInformation(bits[valid]) || bits.AsSpan(0, valid).Contains(bits[valid]))
                {
                    break;
                }
            }

            if (valid == bits.Length && encoder.Encode(bits, word.Weight + ExtraWeight) is { } shifted)
            {
                shifts.Add(shifted);
            }
        }

        return shifts;
    }
}
