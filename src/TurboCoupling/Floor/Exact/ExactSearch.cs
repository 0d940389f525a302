namespace TurboCoupling;

/// <summary>Counts all codewords of a short code up to ever higher weights, as far as a fixed work goes.</summary>
internal static class ExactSearch
{
    // No proof is tried for a frame whose trellises have more steps than this together. It is a choice: longer frames
    // would mostly use up the work without a result.
    private const int MostSteps = 4200;

    // The work budgets for proving the least weight, and for all weights after it. A step takes a few nanoseconds, so
    // they are chosen to keep a proof to some seconds.
    private const long DistanceWork = 1_000_000_000, FurtherWork = 400_000_000;

    // The work is taken to grow by at least this factor with each unit of weight. A weight below that of a known
    // codeword gets a budget that is smaller by as much: if it needs more, the proof would not reach the distance
    // anyway.
    private const double Growth = 1.4;

    /// <summary>The weight up to which all codewords are counted, 0 for a long code, and their counts.</summary>
    /// <param name="wiring">The code.</param>
    /// <param name="known">The weight of some codeword, which tells early whether the work will do.</param>
    /// <param name="weights">How many weights are enough.</param>
    /// <param name="report">Receives the share of the work that is spent.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static (int Proven, WeightCount[] Counts) Run(
        Wiring wiring, int known, int weights, Action<double>? report, CancellationToken cancellation)
    {
        (int proven, WeightCount[] counts) = (0, []);
        if ((long)wiring.BlockCount * wiring.Trellises.Sum(trellis => trellis.Steps.Length) > MostSteps)
        {
            return (proven, counts);
        }

        int heaviest = Math.Min(BranchAndBound.MaxWeight, wiring.BlockCount * wiring.OwnBits);
        known = Math.Min(known, heaviest);
        for (long further = 0, last = 0; proven < heaviest && counts.Length < weights;)
        {
            bool hasDistance = counts.Length > 0;
            int weight = hasDistance ? proven + 1 : Math.Clamp(known, proven + 1, proven + 3);
            double allowed = hasDistance
                ? FurtherWork - further
                : DistanceWork * Math.Max(0.005, Math.Pow(Growth, weight - known));
            if (last > allowed || Count(wiring, weight, (long)allowed, out last, cancellation) is not { } complete)
            {
                break;
            }

            (proven, counts) = (weight, complete);
            further += hasDistance ? last : 0;
            report?.Invoke(((double)Math.Min(weight, known) / known / 2) + ((double)further / FurtherWork / 2));
        }

        return (proven, counts);
    }

    /// <summary>Null if it takes more than the allowed work, which does not depend on the threads.</summary>
    private static WeightCount[]? Count(
        Wiring wiring, int maxWeight, long allowed, out long work, CancellationToken cancellation)
    {
        long spent = 0;
        int next = -1;
        bool MaySpend(long amount)
        {
            cancellation.ThrowIfCancellationRequested();
            return Interlocked.Add(ref spent, amount) <= allowed;
        }

        (long Words, long InformationWeight)[] Work(int thread)
        {
            var search = new BranchAndBound(wiring, maxWeight, MaySpend);
            for (int first = Interlocked.Increment(ref next); first < search.Information && search.Count(first);)
            {
                first = Interlocked.Increment(ref next);
            }

            return search.Counts;
        }

        var parts = AllCores.Map([.. Enumerable.Range(0, Environment.ProcessorCount)], Work, null, cancellation);
        work = spent;
        return spent > allowed ? null :
        [
            .. from weight in Enumerable.Range(1, maxWeight)
               let words = parts.Sum(part => part[weight].Words)
               where words > 0
               select new WeightCount(weight, words, parts.Sum(part => part[weight].InformationWeight), IsExact: true),
        ];
    }
}
