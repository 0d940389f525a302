using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Row = (string Role, TurboCoupling.RatedDesign Rated);

namespace TurboCoupling.Cli;

/// <summary>Prints the winner of <c>tcc design</c> beside its rivals.</summary>
internal static partial class DesignReport
{
    public static void Write(DesignRequest request, DesignOutcome outcome, TextWriter output, ReportFormat format)
    {
        Row[] rows =
        [
            ("winner", outcome.Winner),
            .. outcome.RunnersUp.Select(rated => ("runner-up", rated)),
            .. outcome.Paper is { } paper ? [("paper", paper)] : (Row[])[],
        ];
        bool isNoisy = request.Channel != ChannelKind.Bec;
        string channel = Words.Of(request.Channel).ToUpperInvariant(), digits = isNoisy ? "F2" : "F4";
        var report = new Report<Row>(Settings(request, outcome), Columns(format, isNoisy, digits), rows)
        {
            Title = $"{channel}, rate {request.Rate:G6}, latency up to {request.Latency}, "
                + $"L = {Code(rows[0]).ChainLength}",
            Notes = Notes(outcome.Winner, isNoisy, digits),
        };
        report.Write(output, format);
        if (format == ReportFormat.Table)
        {
            // Apart from the notes, which are wrapped. These are the ensembles; only the file holds the winner itself.
            output.Write(string.Concat(rows.Select(row => $"{row.Role}: {Details(row, isNoisy, digits)}\n")));
        }
    }

    // At high rates a mask in full would not fit a line.
    private static string Abridged(PuncturingMask mask) => LongRun().Replace($"{mask}", run => $"0{{{run.Length}}}");

    [GeneratedRegex("0{10,}")]
    private static partial Regex LongRun();

    private static CoupledCode Code(Row row) => row.Rated.Design.Code;

    private static Ensemble Of(Row row) => Code(row).Ensemble;

    private static string? OwnCode(Ensemble ensemble) => SchemeOption.Of(ensemble.Scheme).OwnCode;

    private static Column<Row>[] Columns(ReportFormat format, bool isNoisy, string digits)
    {
        bool isTable = format == ReportFormat.Table;
        string Codes(Ensemble ensemble) => OwnCode(ensemble) ?? (isTable && ensemble.LowerCode != ensemble.UpperCode
            ? $"{ensemble.UpperCode},{ensemble.LowerCode}"
            : $"{ensemble.UpperCode}");
        Column<Row> role = new("role", row => row.Role, Heading: "");
        return
        [
            .. isTable ? [role] : (Column<Row>[])[],
            new("ensemble", row => SchemeOption.Of(Of(row).Scheme).Name, "scheme"),
            new("code", row => Codes(Of(row)), "code"),
            new("memory", row => Of(row).Memory, "m"),
            new("lambda", row => Of(row).Lambda),
            new("puncture", row => Of(row).Puncturing?.ToString()),
            new("blockLength", row => Code(row).BlockLength, "K"),
            new("chainLength", row => Code(row).ChainLength),
            new("window", row => row.Rated.Design.Window, "W"),
            new("latency", row => row.Rated.Design.Latency),
            new("rate", row => Code(row).Rate, "rate", "F4"),
            new("threshold", row => row.Rated.Threshold, "threshold", "F4"),
            new("waterfall", row => row.Rated.Waterfall, isNoisy ? "Eb/N0" : "ε", digits),
            new("floor", row => row.Rated.Floor, "floor", "0e0"),
            .. isTable ? (Column<Row>[])[] : [role],
            new("waterfallError", row => row.Rated.WaterfallError),
            new("simulatedBlocks", row => row.Rated.SimulatedBlocks),
            new("bound", row => row.Rated.Bound),
            new("lowerCode", row => OwnCode(Of(row)) ?? Of(row).LowerCode.ToString()),
            new("repeat", row => Of(row).Scheme == Scheme.GscPcc ? Of(row).Repetition : null),
            new("rho", row => Of(row).Rho),
            new("shorten", row => Of(row).Shortening),
            new("designRate", row => Of(row).Rate),
            new("stepsPerBit", row => row.Rated.StepsPerBit, "steps", "F0"),
            new("waterfallOfStalls", row => row.Rated.WaterfallOfStalls),
            new("delay", row => Of(row).Delay > 0 ? Of(row).Delay : null),
        ];
    }

    private static string Show(double value, string digits) =>
        value.ToString(digits, System.Globalization.CultureInfo.InvariantCulture);

    private static string Notes(RatedDesign winner, bool isNoisy, string digits)
    {
        string name = isNoisy ? "Eb/N0" : "ε", unit = isNoisy ? " dB" : "";
        string source = winner.SimulatedBlocks > 0 ? "fitted to simulations" : "predicted but not simulated";
        double fer = CodeDesigner.WaterfallFer / winner.Design.Code.ChainLength;
        return $"Best possible block code of {winner.Design.Latency} bits, at a FER of {fer:0.#e0}: "
            + $"{name} = {Show(winner.Bound, digits)}{unit} (normal approximation).\n"
            + $"{name}: the waterfall, where 1% of frames are lost; {source}, "
            + $"±{Show(winner.WaterfallError, digits)}{unit} for the winner. floor: the BER there, in the window; "
            + "only the winner is mended, and some schemes have no prediction. threshold: on the BEC, "
            + "in the window. steps: trellis steps for an information bit.";
    }

    private static string Details(Row row, bool isNoisy, string digits)
    {
        Ensemble ensemble = Of(row);
        string stalls = Show(row.Rated.WaterfallOfStalls, digits);
        string?[] parts =
        [
            ensemble.Repetition > 1 ? $"q = {ensemble.Repetition}" : null,
            ensemble.Delay > 0 ? $"δ = {ensemble.Delay}" : null,
            ensemble.Lambda > 0 ? $"λ = {ensemble.Lambda:G4}" : null,
            ensemble.Shortening > 0 ? $"shortened by {ensemble.Shortening:G3}" : null,
            ensemble.Puncturing is { } mask ? $"mask {Abridged(mask)}"
                : ensemble.Rho < 1 ? $"random puncturing to ρ = {ensemble.Rho:G4}"
                : "unpunctured",
            $"latency {row.Rated.Design.Latency}",
            stalls == Show(row.Rated.Waterfall, digits) ? null : $"stalls alone {stalls}{(isNoisy ? " dB" : "")}",
        ];
        return string.Join(", ", parts.OfType<string>());
    }

    // A choice that was left to the search is null.
    private static JsonObject Settings(DesignRequest request, DesignOutcome outcome) => new()
    {
        ["result"] = "design",
        ["rate"] = request.Rate,
        ["latency"] = request.Latency,
        ["channel"] = Words.Of(request.Channel),
        ["ensemble"] = request.Scheme is { } scheme ? Words.Of(scheme) : null,
        ["code"] = request.UpperCode?.ToString(),
        ["lowerCode"] = request.LowerCode?.ToString(),
        ["memory"] = request.Memory,
        ["lambda"] = request.Lambda,
        ["split"] = request.Split,
        ["termination"] = request.Termination is { } termination ? Words.Of(termination) : null,
        ["repeat"] = request.Repetition,
        ["delay"] = request.Delay,
        ["puncture"] = request.Puncturing?.ToString(),
        ["blockLength"] = request.BlockLength,
        ["chainLength"] = outcome.Winner.Design.Code.ChainLength,
        ["window"] = request.Window,
        ["tails"] = request.HasTails,
        ["seed"] = request.Seed,
        ["time"] = request.Time?.TotalSeconds,
        ["complete"] = outcome.IsComplete,
    };
}
