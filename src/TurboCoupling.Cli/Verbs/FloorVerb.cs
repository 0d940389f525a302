using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary><c>tcc floor</c>.</summary>
internal sealed class FloorVerb : Verb
{
    private const int DefaultWeights = 10;

    private readonly CodeOptions _code;
    private readonly OutputOptions _output;
    private readonly Option<string> _channel, _epsilon, _ebN0, _weights, _file;

    public FloorVerb()
        : base(
            "floor",
            "The lightest codewords of one code, and the error floor that they cause",
            "tcc floor --turbo --code lte --interleaver qpp -K 128",
            "tcc floor --pic -l 1/4 --epsilon 0.6:0.02:0.7 -o floor.json --plot floor.svg")
    {
        _code = new CodeOptions(Command);
        _channel = Command.AddValue("--channel bec|awgn", "The channel [default: that of the values given]");
        _epsilon = Command.AddValue("--epsilon SWEEP", "Predict the floor at these erasure probabilities");
        _ebN0 = Command.AddValue("--ebn0 SWEEP", "Predict the floor at these Eb/N0 in dB, at the true rate");
        _weights = Command.AddValue("--weights N", $"Without a sweep, list this many [default: {DefaultWeights}]");
        _file = Command.AddValue("-o, --output FILE.json", "Also save the results");
        _output = new OutputOptions(Command);
    }

    public override int Run(Invocation run)
    {
        ReportFormat format = _output.ReadFormat(run, _file);
        var (channel, points) = ReadSweep(run);
        run.RefuseIf(points is not null, "with a sweep, which gives error rates", _weights);
        run.RefuseIf(points is null, "without --epsilon or --ebn0", _output.Plot!);
        string? plot = _output.ReadPlot(run), path = run.Read(_file, RequireFloorFile);
        int weights = run.Integer(_weights) ?? DefaultWeights;
        if (weights is < 1 or > ErrorFloor.MaxWeights)
        {
            throw new UsageException(_weights, $"It must be from 1 to {ErrorFloor.MaxWeights}, not {weights}.");
        }

        CoupledCode code = _code.Read(run);
        int? window = points is null ? null : _code.Ensemble.Design.Read(run)?.Window;
        ErrorFloor floor = LiveProgress.Show(
            run,
            "Searching for light words",
            share => ErrorFloor.SearchInWindow(code, window, share, run.CancellationToken));
        if (points is null)
        {
            var counts = LiveProgress.Show(
                run, "Proving the counts", share => floor.Lightest(weights, share, run.CancellationToken));
            Write(run, FloorReport.Of(code, counts), format, path);
            return ExitCode.Done;
        }

        FloorRates[] rates = LiveProgress.ShowAll(run, "Predicting", points, (point, _) => floor.At(channel, point));
        Write(run, FloorReport.Of(code, channel, rates), format, path);
        if (plot is not null)
        {
            ErrorRateCurve curve = ErrorRateCurve.OfFloor(code, channel, rates);
            SvgChart.Save(ResultChart.OfErrorRates($"{code}", [curve], ChartMetric.Both), plot);
        }

        return ExitCode.Done;
    }

    private static void Write<T>(Invocation run, Report<T> report, ReportFormat format, string? path)
    {
        report.Write(run.Terminal.Out, format);
        if (path is not null)
        {
            OutputFile.Replace(path, report.ToText(ReportFormat.Json));
        }
    }

    // Only an earlier floor is replaced. A mistyped name could be that of a simulation that took days.
    private static string? RequireFloorFile(string name)
    {
        string? path = OutputOptions.RequireResultFile(name);
        if (File.Exists(path) && new FileInfo(path).Length > 0 && !OutputFile.MayBeStream(path))
        {
            using FileStream file = File.OpenRead(path);
            return ResultJson.HoldsFloor(file)
                ? path
                : throw new FormatException($"'{path}' holds something other than a floor; name another file.");
        }

        return path;
    }

    /// <summary>Values out of range are refused here, before the search.</summary>
    private (ChannelKind Channel, double[]? Points) ReadSweep(Invocation run)
    {
        Option? sweep = run.OneOf(_epsilon, _ebN0);
        ChannelKind channel = sweep == _ebN0 ? ChannelKind.Awgn : ChannelKind.Bec;
        if (run.Text(_channel) is { } named
            && (sweep is null || !named.Equals(Words.Of(channel), StringComparison.OrdinalIgnoreCase)))
        {
            throw new UsageException(_channel, "A floor is predicted on bec with --epsilon, or on awgn with --ebn0.");
        }

        return (channel, sweep == _ebN0
            ? run.Read(_ebN0, text => Checked(Numbers.ParseSweep(text), db => AwgnChannel.FromEbN0(db, rate: 1)))
            : run.Read(_epsilon, text => Checked(Numbers.ParseRatioSweep(text), ratio => new ErasureChannel(ratio))));
    }

    // Each channel is made only so that the library checks its parameter.
    private static double[] Checked(double[] points, Func<double, object> makeChannel)
    {
        Array.ForEach(points, point => makeChannel(point));
        return points;
    }
}
