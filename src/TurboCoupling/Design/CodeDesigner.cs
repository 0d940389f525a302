namespace TurboCoupling;

/// <summary>
/// Finds one code for a rate and a latency. It ranks ensembles and windows by density evolution and a scaling law,
/// simulates the best, weighs their floors, and mends the winner. Thread-safe.
/// </summary>
/// <example><code>CodeDesigner.Run(new DesignRequest(0.5, 64800)).Winner.Design.Save("code.json")</code></example>
public static class CodeDesigner
{
    /// <summary>The share of frames that a code loses at its <see cref="RatedDesign.Waterfall"/>.</summary>
    public const double WaterfallFer = 0.01;

    /// <summary>
    /// Searches on all cores, for about a minute on two. The work is counted and not timed, so the same request gives
    /// the same code on any number of them.
    /// </summary>
    /// <param name="request">The rate, the latency, the channel and any choices to keep.</param>
    /// <param name="progress">Gets the step under way and the share of all work that is done, on any thread.</param>
    /// <param name="cancellationToken">Stops the search without a result.</param>
    /// <returns>The winner, beside the runners-up and the paper's design.</returns>
    /// <exception cref="ArgumentException">No code has the rate, the latency and the given choices.</exception>
    public static DesignOutcome Run(
        DesignRequest request,
        IProgress<(string Step, double Share)>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(request);
        using var clock = new SearchClock(request.Time, cancellationToken);
        return new DesignRun(request, clock, progress).Run();
    }
}
