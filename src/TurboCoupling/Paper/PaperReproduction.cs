using System.Collections.Concurrent;

namespace TurboCoupling;

/// <summary>
/// Recomputes the tables and figures of M. Qiu, X. Wu, A. Graell i Amat and J. Yuan, "Analysis and Design of Partially
/// Information- and Partially Parity-Coupled Turbo Codes", and sets them beside what it prints. Runs on all cores.
/// </summary>
/// <example><code>new PaperReproduction().Run(PaperItem.All[0])</code></example>
public sealed class PaperReproduction
{
    private readonly ConcurrentDictionary<(Scheme, string, int), Design> _designs = new();

    /// <summary>Multiplies the frames of every simulated point: above 0, at most 1e6, and 1 by default.</summary>
    public double Effort
    {
        get;
        init => field = value is > 0 and <= 1e6
            ? value
            : throw Require.OutOfRange("effort", $"The effort must be above 0 and at most 1e6, not {value}.");
    } = 1;

    /// <summary>
    /// Where the simulations are saved, so that figures share them, and a later run resumes or extends them. By default
    /// they are not kept.
    /// </summary>
    public string? RunsFolder { get; init; }

    /// <summary>Is told what a <see cref="ResumableSimulation"/> warns of.</summary>
    public Action<string>? Warn { get; init; }

    /// <summary>Recomputes a table or a figure.</summary>
    /// <param name="item">One of <see cref="PaperItem.All"/>.</param>
    /// <param name="draw">Gets each panel of a figure, after a name for its file.</param>
    /// <param name="progress">Gets the step under way, and the share of it that is done.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>A finding for each printed value or claim.</returns>
    public IReadOnlyList<PaperFinding> Run(
        PaperItem item,
        Action<string, ResultChart>? draw = null,
        IProgress<(string Step, double Share)>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(item);
        void Report(string step, double share) => progress?.Report((step, share));
        var tables = new PaperTables(_designs, share => Report("density evolution", share), cancellationToken);
        var figures = new PaperFigures(new Workbench(this, draw, Report, cancellationToken));
        return [.. item.Compute(tables, figures).Select(finding => finding with { Item = item.Name })];
    }
}
