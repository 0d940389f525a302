using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary><c>tcc merge</c>.</summary>
internal sealed class MergeVerb : Verb
{
    private readonly Argument<string[]> _files;
    private readonly Option<string> _file;
    private readonly Option<bool> _force;
    private readonly OutputOptions _output;

    public MergeVerb()
        : base("merge", "Add up the shards of a simulation", "tcc merge shard-*.json -o all.json")
    {
        _files = Command.AddArgument<string[]>(
            "FILES", ArgumentArity.OneOrMore, "Results of 'tcc simulate --shard', or of earlier merges");
        _file = Command.AddValue("-o, --output FILE.json", "Save the sum");
        _force = Command.AddFlag("-f, --force", "Replace an output that holds anything but part of this sum");
        _output = new OutputOptions(Command);
    }

    public override int Run(Invocation run)
    {
        string? plot = _output.ReadPlot(run);
        ReportFormat format = _output.ReadFormat(run, _file);
        string? path = run.Read(_file, OutputOptions.RequireResultFile);
        run.RefuseIf(path is null, "without an output file", _force);
        var warnings = new List<string>();
        var parts = run.Get(_files)!.Select(name => FileArgument.Read(name, file => SimulationResult.Read(file, name)));
        var sum = SimulationResult.Merge(parts, warnings.Add);
        try
        {
            if (path is not null)
            {
                sum.Save(path, overwrite: run.Has(_force));
            }
        }
        catch (FileConflictException conflict)
        {
            throw new UsageException(_file, FileArgument.NeedsForce(conflict));
        }

        warnings.ForEach(run.Warn);
        SimulationReport.Write(sum, run.Terminal.Out, format);
        if (plot is not null)
        {
            SvgChart.Save(SimulationReport.Chart(sum, ErrorRateCurve.Of(sum, run.CancellationToken)), plot);
        }

        return ExitCode.Done;
    }
}
