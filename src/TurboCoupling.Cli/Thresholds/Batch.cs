namespace TurboCoupling.Cli;

/// <summary>The work for one point of a sweep.</summary>
internal delegate ThresholdResult Job(IProgress<double> progress);

/// <summary>Works through the points of a sweep on all cores, under one progress bar.</summary>
internal static class Batch
{
    public static ThresholdResult[] Run(Invocation run, string activity, IReadOnlyList<Job> jobs) =>
        LiveProgress.Show(run, activity, progress =>
        {
            if (jobs is [var only])
            {
                return [only(progress)];
            }

            var results = new ThresholdResult[jobs.Count];
            double[] done = new double[jobs.Count];
            Parallel.For(0, jobs.Count, new ParallelOptions { CancellationToken = run.CancellationToken }, i =>
            {
                var part = new CallbackProgress<double>(share =>
                {
                    done[i] = share;
                    progress.Report(done.Average());
                });
                results[i] = jobs[i](part);
                part.Report(1);
            });
            return results;
        });

    public static Job Compare(Invocation run, ComparisonEnsemble ensemble, double tolerance) => progress =>
        ThresholdResult.Of(ensemble, DensityEvolution.Threshold(ensemble, tolerance, progress, run.CancellationToken));
}
