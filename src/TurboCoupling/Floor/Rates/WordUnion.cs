using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>The error rates that a list of words causes together. Thread-safe.</summary>
/// <remarks>
/// Words that share bits tend to occur together, so the union bound counts one failure many times. As in the estimator
/// of Karp and Luby, words are drawn by their terms in that bound and made to occur, and each is charged only for the
/// information bits that no earlier word of the list loses too.
/// </remarks>
internal sealed class WordUnion
{
    // Both are choices between time and accuracy. The estimate's error falls with the square root of the samples.
    // Overlaps are looked for only among the lightest words through a bit, which are the likeliest to occur.
    private const int Samples = 2048, MostNeighbours = 256;

    private readonly Word[] _words;
    private readonly int _information;

    // For each information bit of a block, the first words that hold it, and in which of their blocks.
    private readonly List<(int Word, int Block)>?[] _holders;

    /// <param name="words">The lightest first.</param>
    /// <param name="information">The information bits of a block.</param>
    public WordUnion(Word[] words, int information)
    {
        (_words, _information, _holders) = (words, information, new List<(int, int)>?[information]);
        for (int index = 0; index < words.Length; index++)
        {
            foreach (long bit in words[index].Bits)
            {
                if (ChainBit.Number(bit) < information
                    && (_holders[ChainBit.Number(bit)] ??= []) is { Count: < MostNeighbours } holders)
                {
                    holders.Add((index, ChainBit.Block(bit)));
                }
            }
        }
    }

    /// <param name="channel">The channel.</param>
    /// <param name="factor">If given, scales how often each word occurs.</param>
    public Losses Over(WordChannel channel, Func<Word, double>? factor = null)
    {
        // The terms are laid end to end and sampled at even spacing, so each word is drawn in proportion to its term.
        double[] terms = Terms(channel, factor);
        double spacing = terms.Sum() / Samples, bits = 0, sizes = 0, failures = 0, passed = 0;
        var rng = new Rng(0);
        for (int index = 0, sample = 0; index < terms.Length && spacing > ErrorFloor.LeastRate / Samples; index++)
        {
            for (passed += terms[index]; (sample + 0.5) * spacing < passed; sample++)
            {
                int lost = LostAlone(index, channel, ref rng);
                bits += lost;
                sizes += lost * _words[index].InformationWeight;

                // A word is a failure of its own only if no earlier one takes any of its bits. Such failures are
                // independent, so their −ln(1 − p) add up, and a sample has already been weighted by p.
                if (lost == _words[index].InformationWeight)
                {
                    double chance = channel.Chance(_words[index].Weight);
                    failures += chance < 1e-6 ? 1 : -Math.Log(1 - chance) / chance;
                }
            }
        }

        // Where nearly all words overlap, every sample may be charged nothing. The first word has no earlier one, so
        // its term is a lower bound.
        return new Losses(
            Math.Max(spacing * bits, terms[0] * _words[0].InformationWeight),
            Math.Max(spacing * failures, terms[0]),
            sizes / Math.Max(1, bits));
    }

    /// <summary>The terms of the union bound: how often a frame meets each word.</summary>
    private double[] Terms(WordChannel channel, Func<Word, double>? factor)
    {
        double[] terms = new double[_words.Length];
        double chance = 0;
        for (int index = 0; index < terms.Length; index++)
        {
            Word word = _words[index];
            chance = index > 0 && word.Weight == _words[index - 1].Weight ? chance : channel.Chance(word.Weight);
            terms[index] = word.Represents * word.Translates * chance * (factor?.Invoke(word) ?? 1);
        }

        return terms;
    }

    /// <summary>
    /// Makes a translate of a word occur, and counts its information bits that no earlier word loses.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int LostAlone(int index, WordChannel channel, ref Rng rng)
    {
        Word word = _words[index];
        int start = word.FirstBlock + rng.NextBelow(word.Translates), lost = 0;
        long seed = (long)rng.Next();
        double[] values = new double[word.Weight];
        channel.DrawOccurring(values, ref rng);

        // Whether another word occurs too, which starts offset blocks after this one. A bit outside this word gets its
        // value from a hash, so that it has the same value in every word that holds it.
        bool Occurs(Word other, int offset)
        {
            double sum = 0, safe = channel.SafeSum;
            for (int i = 0, own = 0; i < other.Weight && sum <= safe; i++)
            {
                long bit = other.Bits[i] + ChainBit.Of(offset, 0);
                while (own < word.Weight - 1 && word.Bits[own] < bit)
                {
                    own++;
                }

                sum += word.Bits[own] == bit ? values[own] : channel.Value((ulong)Rng.Derive(seed, bit));
            }

            return sum <= 0;
        }

        bool IsLostEarlier(long bit)
        {
            foreach ((int earlier, int block) in _holders[ChainBit.Number(bit)]!)
            {
                Word other = _words[earlier];
                int offset = ChainBit.Block(bit) - block;
                if (earlier > index || (earlier == index && offset == 0))
                {
                    break;
                }

                if ((uint)(start + offset - other.FirstBlock) < other.Translates && Occurs(other, offset))
                {
                    return true;
                }
            }

            return false;
        }

        foreach (long bit in word.Bits)
        {
            lost += ChainBit.Number(bit) < _information && !IsLostEarlier(bit) ? 1 : 0;
        }

        return lost;
    }
}
