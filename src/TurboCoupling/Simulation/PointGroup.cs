using System.Diagnostics;

namespace TurboCoupling;

/// <summary>
/// Keeps the counts of points that are simulated together. It hands out batches and counts their frames strictly in
/// order, so a point ends at the same frame however the threads interleave. Thread-safe.
/// </summary>
internal sealed class PointGroup(ErrorCounts[] counts, StopRule[] rules, TimeSpan? time, FrameCounter counter)
{
    private readonly Lock _gate = new();
    private readonly Queue<Batch> _uncounted = new();
    private readonly int _batchSize = counter.BatchSize;
    private readonly double _timeLimit = time?.TotalSeconds ?? double.PositiveInfinity;
    private long _next;
    private long _chargedUntil = Stopwatch.GetTimestamp();

    /// <summary>Whether every point has its frames or errors, so that batches under way are not needed.</summary>
    public bool IsComplete
    {
        get
        {
            lock (_gate)
            {
                return Enumerable.Range(0, counts.Length).All(HasEnded);
            }
        }
    }

    public ErrorCounts[] Snapshot()
    {
        lock (_gate)
        {
            return [.. counts];
        }
    }

    /// <summary>The next batch to simulate, or null when no point wants another.</summary>
    public Batch? Take()
    {
        lock (_gate)
        {
            int[] open = [.. Enumerable.Range(0, counts.Length).Where(WantsMore)];
            if (open.Length == 0)
            {
                return null;
            }

            // Resumed points may stand at different frames.
            long index = Math.Max(_next, open.Min(point => counts[point].Frames / _batchSize));
            open = Array.FindAll(open, point => counts[point].Frames / _batchSize <= index);
            var batch = new Batch(index, open, Array.ConvertAll(open, point => counts[point].Parameter), _batchSize);
            _next = index + 1;
            _uncounted.Enqueue(batch);
            return batch;
        }
    }

    /// <summary>Takes a simulated batch back, and counts it once those before it are in.</summary>
    public void Return(Batch batch)
    {
        lock (_gate)
        {
            batch.IsDone = true;
            while (_uncounted.TryPeek(out Batch? oldest) && oldest.IsDone)
            {
                Count(_uncounted.Dequeue());
            }
        }
    }

    private bool HasEnded(int point) => rules[point].IsMet(counts[point]);

    private bool WantsMore(int point) =>
        !HasEnded(point) && _next * _batchSize < rules[point].Frames && counts[point].Seconds < _timeLimit;

    private void Count(Batch batch)
    {
        long now = Stopwatch.GetTimestamp();
        int sharers = batch.Points.Count(point => !HasEnded(point));
        double seconds = Stopwatch.GetElapsedTime(_chargedUntil, now).TotalSeconds / Math.Max(1, sharers);
        _chargedUntil = now;
        for (int i = 0; i < batch.Points.Length; i++)
        {
            int point = batch.Points[i];
            if (!HasEnded(point))
            {
                Span<FrameOutcome> outcomes = batch.Outcomes.AsSpan(i * _batchSize, _batchSize);
                counts[point] = counter.Add(counts[point], outcomes, rules[point], seconds);
            }
        }
    }

    /// <summary>One of this shard's batches, at the points that still wanted it.</summary>
    internal sealed class Batch(long index, int[] points, double[] parameters, int size)
    {
        public long Index => index;

        public int[] Points => points;

        public double[] Parameters => parameters;

        public FrameOutcome[] Outcomes { get; } = new FrameOutcome[points.Length * size];

        public bool IsDone { get; set; }
    }
}
