using System.Collections.Concurrent;
using Spectre.Console;

namespace TurboCoupling.Cli;

/// <summary>
/// Shows the progress of long work on standard error, if that is a terminal. Quick work shows nothing, and does not pay
/// for loading the display.
/// </summary>
internal sealed class LiveProgress : IProgress<double>, IProgress<(string Step, double Share)>
{
    private const int BarWidth = 24;

    // Both are choices. A shorter delay would flash a bar for quick work; a shorter refresh would take more time from
    // the work.
    private static readonly TimeSpan Delay = TimeSpan.FromMilliseconds(400), Refresh = TimeSpan.FromMilliseconds(150);

    private double? _fraction;
    private string _step = "";

    /// <summary>Makes lines to show above the bar, such as the results so far.</summary>
    public Func<string>? Details { get; set; }

    public static T Show<T>(Invocation run, string activity, Func<LiveProgress, T> work)
    {
        var progress = new LiveProgress();
        if (!run.Terminal.IsInteractive)
        {
            return work(progress);
        }

        Task<T> task = Task.Factory.StartNew(
            () => work(progress), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        if (Task.WaitAny([task], Delay) < 0)
        {
            progress.Display(run.Terminal.Error, activity, task);
        }

        return task.GetAwaiter().GetResult();
    }

    /// <summary>
    /// Works through independent jobs on all cores, under one bar. The library's parallel loops are internal, so this
    /// one is separate from them.
    /// </summary>
    public static T[] ShowAll<TJob, T>(
        Invocation run, string activity, IReadOnlyList<TJob> jobs, Func<TJob, IProgress<double>, T> work) =>
        Show(run, activity, whole =>
        {
            if (jobs is [var only])
            {
                return [work(only, whole)];
            }

            var results = new T[jobs.Count];
            double[] done = new double[jobs.Count];
            var options = new ParallelOptions
            {
                CancellationToken = run.CancellationToken,
                MaxDegreeOfParallelism = Environment.ProcessorCount,
            };

            // The jobs differ widely in cost, so a thread takes one at a time and not a fixed share of them.
            Parallel.ForEach(Partitioner.Create(0, jobs.Count, rangeSize: 1), options, range =>
            {
                var part = new CallbackProgress<double>(share =>
                {
                    done[range.Item1] = share;
                    whole.Report(done.Average());
                });
                results[range.Item1] = work(jobs[range.Item1], part);
                part.Report(1);
            });
            return results;
        });

    /// <summary>Sets the share that is done, from 0 to 1.</summary>
    public void Report(double value) => _fraction = Math.Clamp(value, 0, 1);

    /// <summary>For work in steps, each with a bar of its own.</summary>
    public void Report((string Step, double Share) value)
    {
        _step = $": {value.Step}";
        Report(value.Share);
    }

    private string Bar() => _fraction is double done
        ? $"{new string('━', (int)(done * BarWidth)).PadRight(BarWidth, '·')} {Math.Min(99, (int)(done * 100)),2}% "
        : "";

    private void Display(TextWriter writer, string activity, Task task)
    {
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = AnsiSupport.Yes,
            Interactive = InteractionSupport.Yes,
        });
        var clock = System.Diagnostics.Stopwatch.StartNew();
        console.Live(Text.Empty).AutoClear(true).Start(display =>
        {
            do
            {
                TimeSpan elapsed = clock.Elapsed;
                string time = $@"{(int)elapsed.TotalHours}:{elapsed:mm\:ss}";
                display.UpdateTarget(new Text($"{Details?.Invoke()}{Bar()}{time} {activity}{_step}"));
            }
            while (Task.WaitAny([task], Refresh) < 0);
        });
    }
}
