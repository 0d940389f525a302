namespace TurboCoupling;

/// <summary>Simulates contenders side by side. Their frames are numbered, so the threads do not matter.</summary>
internal static class Race
{
    // Each step places its frames by what the steps before it have shown.
    private const int Steps = 8;

    // The first steps stay high on the waterfall: they find it, and their distance from the rest shows its slope.
    private const int FindingSteps = 2;

    /// <summary>Spends so much more work on each contender.</summary>
    public static void Run(
        Contender[] field, Aim aim, double work, Action<double> report, CancellationToken cancellation)
    {
        double[] before = Array.ConvertAll(field, contender => contender.Work);
        for (int step = 1; step <= Steps; step++)
        {
            double due = work * step / Steps;
            Contender.Stretch Plan(int i) => field[i].Plan(
                aim == Aim.Fit && before[i] == 0 && step <= FindingSteps ? Aim.Find : aim,
                before[i] + due - field[i].Work,
                work);
            Contender.Stretch[] stretches =
                AllCores.Map([.. Enumerable.Range(0, field.Length)], Plan, null, cancellation);
            (int Index, long Batch)[] jobs =
            [
                .. from i in Enumerable.Range(0, field.Length)
                   from batch in Enumerable.Range(0, stretches[i].Count)
                   select (i, stretches[i].First + batch),
            ];
            FrameOutcome[][] outcomes = AllCores.Map(
                jobs,
                job => stretches[job.Index].Testbed.Simulate(job.Batch, stretches[job.Index].Parameter, cancellation),
                share => report((step - 1 + share) / Steps),
                cancellation);
            foreach (var batches in jobs.Zip(outcomes).GroupBy(pair => pair.First.Index, pair => pair.Second))
            {
                field[batches.Key].Add(stretches[batches.Key], [.. batches.SelectMany(frames => frames)]);
            }
        }
    }
}
