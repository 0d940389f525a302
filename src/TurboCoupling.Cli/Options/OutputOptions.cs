using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary><c>--format</c>, and <c>--plot</c> for a verb whose result is a curve.</summary>
internal sealed class OutputOptions(Command command, bool plots = true)
{
    private readonly Option<string> _format =
        command.AddValue("--format table|csv|json", "How to print the results [default: table]");

    public Option<string>? Plot { get; } = plots ? command.AddValue("--plot FILE.svg", "Also draw the results") : null;

    public ReportFormat ReadFormat(Invocation run) => run.Choice<ReportFormat>(_format) ?? ReportFormat.Table;

    /// <summary>For a verb that saves JSON with <paramref name="output"/>, where <c>-</c> means printing it.</summary>
    public ReportFormat ReadFormat(Invocation run, Option<string> output) =>
        run.Choice<ReportFormat>(_format) ?? (run.Text(output) == "-" ? ReportFormat.Json : ReportFormat.Table);

    /// <summary>Checks that JSON can be saved at the path. Returns it, or null if it is to be printed.</summary>
    public static string? RequireResultFile(string path)
    {
        if (path == "-")
        {
            return null;
        }

        if (Path.GetExtension(path).ToLowerInvariant() is ".csv" or ".svg")
        {
            throw new FormatException(
                $"'{path}' would hold JSON; name a .json file. For others use --format csv or --plot.");
        }

        OutputFile.RequireWritable(path);
        return path;
    }

    /// <summary>Where to draw, if anywhere. Call it before the work: it checks that the file can be written.</summary>
    public string? ReadPlot(Invocation run) => Plot is null ? null : run.Read(Plot, RequireFigureFile);

    private static string RequireFigureFile(string path) => StandardOutput.IsNamedBy(path)
        ? throw new FormatException("Standard output carries the results; name an .svg file.")
        : SvgChart.RequireWritable(path);
}
