namespace TurboCoupling;

/// <summary>
/// Simulates candidates side by side, with equal work for each. Their frames are numbered, so the result does not
/// depend on the threads.
/// </summary>
internal static class SimulationRound
{
    // A round is cut into steps, and each chooses its channel by what the steps before it have shown. More steps adapt
    // sooner, but the threads wait for each other at the end of each.
    private const int Steps = 8;

    // The first steps stay high on the waterfall: they find it, and their distance from the rest shows its slope.
    private const int FindingSteps = 2;

    /// <summary>Spends so much more work on each candidate.</summary>
    public static void Run(
        SimulatedCandidate[] candidates,
        SimulationGoal goal,
        double work,
        Action<double> report,
        CancellationToken cancellation)
    {
        double[] before = Array.ConvertAll(candidates, simulated => simulated.Work);
        for (int step = 1; step <= Steps; step++)
        {
            double due = work * step / Steps;
            SimulatedCandidate.BatchPlan Plan(int i) => candidates[i].Plan(
                goal == SimulationGoal.Fit && before[i] == 0 && step <= FindingSteps ? SimulationGoal.Find : goal,
                before[i] + due - candidates[i].Work,
                work);
            SimulatedCandidate.BatchPlan[] plans =
                AllCores.Map([.. Enumerable.Range(0, candidates.Length)], Plan, null, cancellation);
            (int Index, long Batch)[] jobs =
            [
                .. from i in Enumerable.Range(0, candidates.Length)
                   from batch in Enumerable.Range(0, plans[i].Count)
                   select (i, plans[i].First + batch),
            ];
            FrameOutcome[][] outcomes = AllCores.Map(
                jobs,
                job => plans[job.Index].Simulator.Simulate(job.Batch, plans[job.Index].Parameter, cancellation),
                share => report((step - 1 + share) / Steps),
                cancellation);
            foreach (var batches in jobs.Zip(outcomes).GroupBy(pair => pair.First.Index, pair => pair.Second))
            {
                candidates[batches.Key].Add(plans[batches.Key], [.. batches.SelectMany(frames => frames)]);
            }
        }
    }
}
