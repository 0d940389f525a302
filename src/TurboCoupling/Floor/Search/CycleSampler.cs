using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>
/// Estimates how many words are long cycles of error events with two ones each. At high rates they carry much of the
/// floor, and are far too many to list. Not thread-safe.
/// </summary>
/// <remarks>
/// This is importance sampling. A walk starts at a random bit, picks one of the events through it, goes on from the bit
/// at that event's other end in that bit's other trellis, and so on. If it can return to its start, it has hit a cycle.
/// The hit stands for as many cycles as the inverse of the chance that the walk had of taking this path.
/// </remarks>
internal sealed class CycleSampler(Wiring wiring)
{
    // The information bits of the cycles that are sampled. Shorter ones are left to the EventSearch.
    private const int FewestBits = 4, MostBits = 12;

    // The walks are split into a fixed number of parts, so that the result does not depend on the threads.
    private const int Parts = 16;

    // A walk considers ever longer events until one would add less than this share to the chance of all so far, or
    // spans this many steps. These choices trade time against heavy cycles that are never drawn.
    private const double Negligible = 0.003;
    private const int LongestEvent = 1024;

    // Events are drawn in proportion to their chance at this erasure probability, which is typical of a floor. The
    // further the real channel is from it, the noisier the estimate.
    private readonly double _epsilon = 0.8 * Math.Max(1 - wiring.Rate, 0.01);
    private readonly SparseEncoder _encoder = new(wiring);
    private readonly List<(int Step, int Weight, double Chance)> _ends = [];
    private readonly List<long> _bits = [];
    private readonly List<(Word Word, double Count)> _hits = [];
    private double _total;
    private long _work;

    /// <summary>Cycles as they were met, each with the number of words for which that hit stands.</summary>
    public static (Word Word, double Count)[] Run(Wiring wiring, long work, long seed, CancellationToken cancellation)
    {
        int[] roots = [.. Enumerable.Range(0, wiring.Information).Where(bit => wiring.Positions(bit).Length == 2)];
        IEnumerable<(Word, double)> Sample(int part)
        {
            var (sampler, rng, walks) = (new CycleSampler(wiring), new Rng(Rng.Derive(seed, part)), 0L);
            for (; roots.Length > 0 && sampler._work < work / Parts; walks++)
            {
                cancellation.ThrowIfCancellationRequested();
                sampler.Walk(ChainBit.Of(wiring.LastBlock(0) / 2, roots[rng.NextBelow(roots.Length)]), ref rng);
            }

            return sampler._hits.Select(hit => (hit.Word, hit.Count * roots.Length / walks / Parts));
        }

        return [.. AllCores.Map([.. Enumerable.Range(0, Parts)], Sample, null, cancellation).SelectMany(part => part)];
    }

    /// <summary>Whether a word is of the kind that is sampled.</summary>
    public static bool Covers(Wiring wiring, Word word)
    {
        if (word.IsAtEnd || word.InformationWeight is < FewestBits or > MostBits)
        {
            return false;
        }

        var positions = new List<Position>();
        foreach (long bit in word.Bits)
        {
            foreach (Position position in wiring.Positions(ChainBit.Number(bit)))
            {
                positions.Add(position.Later(ChainBit.Block(bit)));
            }
        }

        positions.Sort((a, b) => (a.Block, a.Trellis, a.Step).CompareTo((b.Block, b.Trellis, b.Step)));
        return positions.Count == 2 * word.InformationWeight && positions.Chunk(2).All(pair =>
            pair[0].SharesTrellis(pair[1])
            && (pair[1].Step - pair[0].Step) % wiring.Trellises[pair[0].Trellis].Code.FeedbackPeriod == 0);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Walk(long root, ref Rng rng)
    {
        ReadOnlySpan<Position> positions = wiring.Positions(ChainBit.Number(root));
        Position open = positions[0].Later(ChainBit.Block(root)), goal = positions[1].Later(ChainBit.Block(root));
        (double count, int weight) = (1, 1);
        _bits.Clear();
        _work++;
        for (long bit = root; _bits.Count < MostBits && wiring.IsInformation(bit) && !_bits.Contains(bit);)
        {
            _bits.Add(bit);
            _ends.Clear();
            _total = 0;
            ListEnds(open, forward: true);
            ListEnds(open, forward: false);

            // One event is drawn to go on with, but every event that leads back to the root counts as a hit.
            int chosen = -1;
            double draw = rng.NextDouble() * _total;
            for (int i = 0; i < _ends.Count; i++)
            {
                chosen = draw >= 0 ? i : chosen;
                draw -= _ends[i].Chance;
                if (_bits.Count >= FewestBits && open with { Step = _ends[i].Step } == goal)
                {
                    Close(weight + _ends[i].Weight, count);
                }
            }

            Position end = chosen < 0 ? open : open with { Step = _ends[chosen].Step };
            if (chosen < 0 || (bit = wiring.InputAt(end)) < 0)
            {
                return;
            }

            (count, weight) = (count * _total / _ends[chosen].Chance, weight + 1 + _ends[chosen].Weight);
            positions = wiring.Positions(ChainBit.Number(bit));
            open = positions[positions[0].Later(ChainBit.Block(bit)) == end ? 1 : 0].Later(ChainBit.Block(bit));
        }
    }

    /// <summary>Lists the steps on one side of a one at which a second one would end its event.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListEnds(Position from, bool forward)
    {
        TrellisWiring trellis = wiring.Trellises[from.Trellis];
        TrellisWiring.Branch[] branches = trellis.Branches(forward);
        TrellisWiring.Branch branch = branches[1];
        int[] sent = trellis.SentBefore;
        int direction = forward ? 1 : -1, step = from.Step, weight = 0, steps = 0;
        for (double chance = 1; steps < LongestEvent && chance > Negligible * _total; steps++)
        {
            if (branch.Parity && sent[step + 1] > sent[step])
            {
                (weight, chance) = (weight + 1, chance * _epsilon);
            }

            if (branch.State == 0 || (uint)(step += direction) >= (uint)trellis.Length)
            {
                break;
            }

            if (branches[(2 * branch.State) + 1] is { State: 0, Input: true } last
                && trellis.Steps[step].Input is >= 0 and int input && wiring.Positions(input).Length == 2)
            {
                bool isSent = last.Parity && sent[step + 1] > sent[step];
                _ends.Add((step, weight + (isSent ? 1 : 0), isSent ? chance * _epsilon : chance));
                _total += _ends[^1].Chance;
            }

            branch = branches[2 * branch.State];
        }

        _work += 2 + (steps / 2);
    }

    // Counts a closed walk, if encoding confirms its weight: events that overlap, or whose parity another block reads,
    // make a different word. A cycle can be hit from each of its bits, so each hit counts for that much less.
    private void Close(int weight, double count)
    {
        if (_encoder.Encode(CollectionsMarshal.AsSpan(_bits), weight) is { } word
            && word.Weight == weight && Covers(wiring, word))
        {
            _hits.Add((word, count / _bits.Count));
        }

        _work += EventSearch.WordWork;
    }
}
