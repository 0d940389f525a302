using System.CommandLine;
using System.Text.Json.Nodes;

namespace TurboCoupling.Cli;

/// <summary>The settings and columns that <c>threshold</c> and <c>threshold-search</c> share.</summary>
internal static class ThresholdReport
{
    private const string EstimateNote =
        "Eb/N0 (dB) is only an estimate for AWGN, from the BEC threshold at equal capacity; 'tcc threshold --channel "
        + "awgn' computes it. limit is that of BPSK.";

    private const string AwgnNote =
        "Eb/N0 (dB) is the threshold with BPSK, by density evolution on sampled LLRs. The estimate follows from the "
        + "threshold on the BEC at equal capacity; limit is that of BPSK.";

    /// <summary>The report of <c>threshold</c>.</summary>
    public static Report<SchemeThreshold> OfThresholds(
        JsonObject settings, IReadOnlyList<SchemeThreshold> results, bool terminated, bool onAwgn)
    {
        Column<SchemeThreshold>[] rateLoss =
        [
            new("designRate", result => result.DesignRate),
            new("rateLoss", result => 1 - (result.Rate / result.DesignRate), "loss", "0.00%"),
        ];
        Report<SchemeThreshold> report = Of(settings, results, search: false, terminated ? rateLoss : []);
        return onAwgn ? WithAwgn(report) : report;
    }

    /// <summary>The report of <c>threshold-search</c>.</summary>
    public static Report<SchemeThreshold> OfDesigns(JsonObject settings, IReadOnlyList<SchemeThreshold> results) => Of(
        settings,
        results,
        search: true,
        [
            new("lambdaMin", result => result.Design?.LambdaMin, "λ min", "0.####"),
            new("lambdaMax", result => result.Design?.LambdaMax, "λ max", "0.####"),
        ]);

    /// <summary>The ensemble's settings. A swept one is a list, and one that follows from a sweep is null.</summary>
    public static JsonObject Settings(Invocation run, EnsembleOptions options, IReadOnlyList<SchemeThreshold> results)
    {
        SchemeThreshold first = results[0];
        JsonObject settings = first.Ensemble is { } ensemble
            ? ResultJson.Settings(ensemble)
            : new JsonObject { ["ensemble"] = SchemeOption.Of(first).Name, ["code"] = Code(first) };
        void Set(string name, Option<string> option, Func<SchemeThreshold, double?> value) =>
            settings[name] = results.All(result => value(result) == value(first)) ? value(first) : AsTyped(run, option);
        Set("memory", options.Memory, result => result.Memory);
        Set("lambda", options.Lambda, Lambda);
        Set("rho", options.Rho, result => result.Rho);
        Set("rate", options.Rate, result => result.DesignRate);
        Set("repeat", options.Repeat, result => Repetition(result));
        settings["puncture"] = results.All(result => Mask(result) == Mask(first)) ? Mask(first) : null;
        return settings;
    }

    /// <summary>The upper component code. That of a braided scheme has two inputs.</summary>
    public static string Code(SchemeThreshold result) =>
        SchemeOption.Of(result).OwnCode ?? $"{result.Ensemble?.UpperCode ?? result.ComparisonEnsemble!.Code}";

    private static JsonNode? AsTyped(Invocation run, Option<string> option) => run.Sweep(option) switch
    {
        null => null,
        [var only] => only,
        var sweep => new JsonArray([.. sweep.Select(item => (JsonNode)item)]),
    };

    private static string LowerCode(SchemeThreshold result) =>
        SchemeOption.Of(result).OwnCode ?? result.Ensemble?.LowerCode.ToString() ?? Code(result);

    // An uncoupled code is reported with λ = 0. A coupled scheme without that parameter, such as SC-PCC, has null.
    private static double? Lambda(SchemeThreshold result) =>
        SchemeOption.Of(result) is { IsCoupled: true, DefaultLambda: null } ? null : result.Ensemble!.Lambda;

    private static int? Repetition(SchemeThreshold result) =>
        SchemeOption.Of(result).DefaultRepetition is null ? null : result.Ensemble!.Repetition;

    private static string? Mask(SchemeThreshold result) => result.Ensemble?.Puncturing?.ToString();

    private static Report<SchemeThreshold> WithAwgn(Report<SchemeThreshold> report)
    {
        bool anyStability = report.Results.Any(result => result.Awgn?.IsStabilityLimit == true);
        var ofErasures = report.Columns.Select(column => column with
        {
            Heading = column.Field switch
            {
                "threshold" => "BEC",
                "awgnEbN0Db" => "estimate",
                "capacity" or "gap" or "rateLoss" => null,
                _ => column.Heading,
            },
        });
        return report with
        {
            Columns =
            [
                .. ofErasures,
                new("thresholdEbN0Db", result => result.Awgn?.EbN0Db, "Eb/N0", "F3"),
                new("uncertaintyDb", result => result.Awgn?.UncertaintyDb, "±", "F3"),
                new("setBy", SetBy, anyStability ? "set by" : null),
            ],
            Notes = report.Notes!.Replace(EstimateNote, AwgnNote, StringComparison.Ordinal)
                + (anyStability ? "\nBelow a threshold set by the floor, errors remain however long the blocks." : "")
                + (report.Results.Any(result => result.Awgn is null) ? "\n-: errors remain on any channel." : ""),
        };
    }

    private static string? SetBy(SchemeThreshold result) =>
        result.Awgn is null ? null : result.Awgn.IsStabilityLimit ? "floor" : "waterfall";

    // A column without a heading is only in CSV and JSON. The table leaves out what its title or a note says, and what
    // has no room in 80 columns.
    private static Report<SchemeThreshold> Of(
        JsonObject settings, IReadOnlyList<SchemeThreshold> results, bool search, Column<SchemeThreshold>[] own)
    {
        bool coupled = results.Any(result => result.Memory > 0);
        bool partial = coupled && results.Any(result => Lambda(result) is not null);
        int[] repetitions = [.. results.Select(Repetition).OfType<int>().Distinct()];
        Column<SchemeThreshold>[] columns =
        [
            new("ensemble", result => SchemeOption.Of(result).Name, "scheme"),
            new("code", Code),
            new("memory", result => result.Memory, coupled ? "m" : null),
            new("lambda", result => Lambda(result), partial ? "λ" : null, "0.####"),
            new("rho", result => result.Rho, "ρ", "0.####"),
            new("rate", result => result.Rate, "rate", "F4"),
            new("threshold", result => result.Threshold, "threshold", "F5"),
            new("capacity", result => result.Capacity, search ? null : "capacity", "F5"),
            new("gap", result => result.Gap, "gap", "F5"),
            new("awgnEbN0Db", result => result.AwgnEbN0Db, "Eb/N0", "F3"),
            new("awgnLimitEbN0Db", result => result.AwgnLimitEbN0Db, "limit", "F3"),
            new("lowerCode", LowerCode),
            new("split", result => SchemeOption.Of(result).CouplesParity ? result.Ensemble!.Split : null),
            .. own,
            new("repeat", result => Repetition(result), repetitions.Length > 1 ? "q" : null),
            new("puncture", Mask),
        ];
        return new(settings, columns, results)
        {
            Notes = EstimateNote + (repetitions is [int q] ? $"\nGSC-PCC has q = {q}." : ""),
        };
    }
}
