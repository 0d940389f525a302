using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Row = (string Role, TurboCoupling.RatedDesign Rated);

namespace TurboCoupling.Cli;

/// <summary>Prints the winner of <c>tcc design</c> beside the runners-up and the paper's design.</summary>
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
        bool onAwgn = request.Channel != ChannelKind.Bec;
        string channel = Words.Of(request.Channel).ToUpperInvariant(), digits = onAwgn ? "F2" : "F4";
        var report = new Report<Row>(Settings(request, outcome), Columns(format, onAwgn, digits), rows)
        {
            Title = $"{channel}, rate {request.Rate:G6}, latency up to {request.Latency}, "
                + $"L = {Code(rows[0]).ChainLength}",
            Notes = Notes(outcome.Winner, onAwgn, digits),
        };
        report.Write(output, format);
        if (format == ReportFormat.Table)
        {
            // These lines are not among the notes, which would be wrapped. They describe each ensemble; the winner's
            // own permutations are only in its file.
            output.Write(string.Concat(rows.Select(row => $"{row.Role}: {Details(row, onAwgn, digits)}\n")));
        }
    }

    // At high rates a mask would not fit a line, so a run of ten or more zeros is written as 0{n}.
    private static string Abridged(PuncturingMask mask) => LongRun().Replace($"{mask}", run => $"0{{{run.Length}}}");

    [GeneratedRegex("0{10,}")]
    private static partial Regex LongRun();

    private static CoupledCode Code(Row row) => row.Rated.Design.Code;

    private static Ensemble EnsembleOf(Row row) => Code(row).Ensemble;

    private static string? OwnCode(Ensemble ensemble) => SchemeOption.Of(ensemble.Scheme).OwnCode;

    private static Column<Row>[] Columns(ReportFormat format, bool onAwgn, string digits)
    {
        bool isTable = format == ReportFormat.Table;
        string Codes(Ensemble ensemble) => OwnCode(ensemble) ?? (isTable && ensemble.LowerCode != ensemble.UpperCode
            ? $"{ensemble.UpperCode},{ensemble.LowerCode}"
            : $"{ensemble.UpperCode}");
        Column<Row> role = new("role", row => row.Role, Heading: "");
        return
        [
            .. isTable ? [role] : (Column<Row>[])[],
            new("ensemble", row => SchemeOption.Of(EnsembleOf(row).Scheme).Name, "scheme"),
            new("code", row => Codes(EnsembleOf(row)), "code"),
            new("memory", row => EnsembleOf(row).Memory, "m"),
            new("lambda", row => EnsembleOf(row).Lambda),
            new("puncture", row => EnsembleOf(row).Puncturing?.ToString()),
            new("blockLength", row => Code(row).BlockLength, "K"),
            new("chainLength", row => Code(row).ChainLength),
            new("window", row => row.Rated.Design.Window, "W"),
            new("latency", row => row.Rated.Design.Latency),
            new("rate", row => Code(row).Rate, "rate", "F4"),
            new("threshold", row => row.Rated.Threshold, "threshold", "F4"),
            new("waterfall", row => row.Rated.Waterfall, onAwgn ? "Eb/N0" : "ε", digits),
            new("floor", row => row.Rated.Floor, "floor", "0e0"),
            .. isTable ? (Column<Row>[])[] : [role],
            new("waterfallError", row => row.Rated.WaterfallError),
            new("simulatedBlocks", row => row.Rated.SimulatedBlocks),
            new("bound", row => row.Rated.Bound),
            new("lowerCode", row => OwnCode(EnsembleOf(row)) ?? EnsembleOf(row).LowerCode.ToString()),
            new("repeat", row => EnsembleOf(row).Scheme == Scheme.GscPcc ? EnsembleOf(row).Repetition : null),
            new("rho", row => EnsembleOf(row).Rho),
            new("shorten", row => EnsembleOf(row).Shortening),
            new("designRate", row => EnsembleOf(row).Rate),
            new("stepsPerBit", row => row.Rated.StepsPerBit, "steps", "F0"),
            new("waterfallOfStalls", row => row.Rated.WaterfallOfStalls),
            new("delay", row => EnsembleOf(row).Delay > 0 ? EnsembleOf(row).Delay : null),
        ];
    }

    private static string Show(double value, string digits) =>
        value.ToString(digits, System.Globalization.CultureInfo.InvariantCulture);

    private static string Notes(RatedDesign winner, bool onAwgn, string digits)
    {
        string name = onAwgn ? "Eb/N0" : "ε", unit = onAwgn ? " dB" : "";
        string source = winner.SimulatedBlocks > 0 ? "fitted to simulations" : "predicted but not simulated";
        double fer = CodeDesigner.WaterfallFer / winner.Design.Code.ChainLength;
        return $"Best possible block code of {winner.Design.Latency} bits, at a FER of {fer:0.#e0}: "
            + $"{name} = {Show(winner.Bound, digits)}{unit} (normal approximation).\n"
            + $"{name}: the waterfall, where 1% of frames are lost; {source}, "
            + $"±{Show(winner.WaterfallError, digits)}{unit} for the winner. floor: the BER there, in the window; "
            + "only the winner is mended, and some schemes have no prediction. threshold: on the BEC, "
            + "in the window. steps: trellis steps for an information bit.";
    }

    private static string Details(Row row, bool onAwgn, string digits)
    {
        Ensemble ensemble = EnsembleOf(row);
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
            stalls == Show(row.Rated.Waterfall, digits) ? null : $"stalls alone {stalls}{(onAwgn ? " dB" : "")}",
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
