namespace TurboCoupling;

/// <summary>Adds up the results of shards, and finds what keeps the sum from being that of an unsplit run.</summary>
internal sealed class ShardSum(SimulationResult[] parts)
{
    private const int MostShardsNamed = 50;

    public SimulationResult Add(Action<string>? warn)
    {
        RequireDistinctShardsOfOneRun();
        var points = parts.SelectMany(part => part.Counts).GroupBy(point => point.Parameter);
        var sum = new SimulationResult(
            parts[0].Settings,
            points.Select(same => same.Aggregate((a, b) => a.Add(b))),
            parts.SelectMany(part => part.Shards),
            parts.SelectMany(part => part.RevisionsInUse));
        foreach (string warning in Warnings(sum))
        {
            warn?.Invoke(warning);
        }

        return sum;
    }

    private string Name(SimulationResult part) =>
        part.Source is { } source ? $"'{source}'" : $"part {Array.IndexOf(parts, part) + 1}";

    private void RequireDistinctShardsOfOneRun()
    {
        Require.InRange(parts.Length, 1, int.MaxValue, "The number of parts", nameof(parts));
        var holders = new Dictionary<int, SimulationResult>();
        foreach (SimulationResult part in parts)
        {
            if (part.Settings.DifferenceFrom(parts[0].Settings, $"in {Name(parts[0])}") is { } difference)
            {
                throw Require.Invalid(nameof(parts), $"{Name(part)} is from another run: {difference}.");
            }

            foreach (int shard in part.Shards)
            {
                if (!holders.TryAdd(shard, part))
                {
                    string both = $"{Name(holders[shard])} and {Name(part)}";
                    throw Require.Invalid(
                        nameof(parts), $"Shard {shard}/{part.ShardCount} is a duplicate: it is in both {both}.");
                }
            }
        }
    }

    private IEnumerable<string> Warnings(SimulationResult sum)
    {
        int[] missing = [.. Enumerable.Range(0, sum.ShardCount).Except(sum.Shards)];
        if (missing.Length > 0)
        {
            string more = missing.Length > MostShardsNamed ? $" and {missing.Length - MostShardsNamed} more" : "";
            yield return $"missing shards: {string.Join(", ", missing.Take(MostShardsNamed))}{more} "
                + $"(of {sum.ShardCount}).";
        }

        foreach (SimulationResult part in parts.Where(part => part.Counts.Count < sum.Counts.Count))
        {
            yield return $"{Name(part)} lacks some of the points.";
        }

        if (parts.DistinctBy(part => part.Settings.Limits.Frames).ToArray() is [var one, var other, ..])
        {
            yield return $"{Name(one)} and {Name(other)} were run to different -n (frames), "
                + "so the sum is not that of an unsplit run.";
        }

        if (missing.Length == 0 && sum.Counts.FirstOrDefault(IsUnfinished) is { } point)
        {
            yield return Invariant(
                $"the point {point.Parameter} has only {point.Frames} frames; a shard has not finished.");
        }

        if (sum.RevisionNote is { } note)
        {
            yield return note;
        }
    }

    private bool IsUnfinished(ErrorCounts point)
    {
        var (frames, frameErrors, seconds) = parts[0].Settings.Limits;
        bool onlyStalls = parts.All(part => part.Settings.CountsOnlyStalls);
        return point.Frames < frames && point.ErrorsTowardsLimit(onlyStalls) < frameErrors && point.Seconds < seconds;
    }
}
