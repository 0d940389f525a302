using System.Diagnostics;

namespace TurboCoupling;

/// <summary>
/// The books of points that are simulated together. It hands out batches and counts their frames strictly in order,
/// so a point ends at the same frame however the threads interleave. Thread-safe.
/// </summary>
internal sealed class PointGroup(ErrorCounts[] counts, SimulationOptions options, int batchSize, CoupledCode code)
{
    private readonly Lock _gate = new();
    private readonly Queue<Batch> _uncounted = new();
    private readonly long _frameLimit =
        options.Frames is long frames ? options.Shard.ShareOf(frames, batchSize) : long.MaxValue;
    private readonly long _errorLimit = options.FrameErrors > 0 ? options.FrameErrors : long.MaxValue;
    private readonly double _timeLimit = options.Time?.TotalSeconds ?? double.PositiveInfinity;
    private long _next;
    private long _chargedUntil = Stopwatch.GetTimestamp();

    /// <summary>Whether every point has its frames or errors, so that batches under way are not needed.</summary>
    public bool IsComplete
    {
        get
        {
            lock (_gate)
            {
                return Array.TrueForAll(counts, HasEnded);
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
            long index = Math.Max(_next, open.Min(point => counts[point].Frames / batchSize));
            open = Array.FindAll(open, point => counts[point].Frames / batchSize <= index);
            var batch = new Batch(index, open, Array.ConvertAll(open, point => counts[point].Parameter), batchSize);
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

    private bool HasEnded(ErrorCounts point) => point.Frames >= _frameLimit || point.FrameErrors >= _errorLimit;

    private bool WantsMore(int point) =>
        !HasEnded(counts[point]) && _next * batchSize < _frameLimit && counts[point].Seconds < _timeLimit;

    private void Count(Batch batch)
    {
        long now = Stopwatch.GetTimestamp();
        int sharers = batch.Points.Count(point => !HasEnded(counts[point]));
        double seconds = Stopwatch.GetElapsedTime(_chargedUntil, now).TotalSeconds / Math.Max(1, sharers);
        _chargedUntil = now;
        for (int i = 0; i < batch.Points.Length; i++)
        {
            ref ErrorCounts point = ref counts[batch.Points[i]];
            if (!HasEnded(point))
            {
                int countedBefore = (int)(point.Frames - (batch.Index * batchSize));
                Span<FrameOutcome> outcomes = batch.Outcomes.AsSpan(i * batchSize, batchSize);
                point = Add(point, outcomes[countedBefore..], seconds);
            }
        }
    }

    private ErrorCounts Add(ErrorCounts point, ReadOnlySpan<FrameOutcome> outcomes, double seconds)
    {
        long frames = 0, bitErrors = 0, blockErrors = 0, frameErrors = 0, iterations = 0;
        double bitSquares = 0, blockSquares = 0;
        foreach (FrameOutcome frame in outcomes)
        {
            frames++;
            bitErrors += frame.BitErrors;
            blockErrors += frame.BlockErrors;
            frameErrors += frame.BitErrors > 0 ? 1 : 0;
            bitSquares += (double)frame.BitErrors * frame.BitErrors;
            blockSquares += (double)frame.BlockErrors * frame.BlockErrors;
            iterations += frame.Iterations;
            if (point.Frames + frames == _frameLimit || point.FrameErrors + frameErrors == _errorLimit)
            {
                break;
            }
        }

        return point.Add(new ErrorCounts(point.Parameter)
        {
            Frames = frames,
            Bits = frames * code.InformationLength,
            Blocks = frames * code.ChainLength,
            BitErrors = bitErrors,
            BlockErrors = blockErrors,
            FrameErrors = frameErrors,
            SquaredBitErrors = bitSquares,
            SquaredBlockErrors = blockSquares,
            Iterations = iterations,
            Seconds = seconds,
        });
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
