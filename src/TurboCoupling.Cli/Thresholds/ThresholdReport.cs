using System.CommandLine;
using System.Text.Json.Nodes;

namespace TurboCoupling.Cli;

/// <summary>The settings and columns that <c>threshold</c> and <c>threshold-search</c> share.</summary>
internal static class ThresholdReport
{
    private const string AwgnNote =
        "Eb/N0 (dB) is an estimate for AWGN from the BEC threshold, at equal capacity; limit is that of BPSK.";

    /// <summary>The report of <c>threshold</c>.</summary>
    public static Report<ThresholdResult> OfThresholds(
        JsonObject settings, IReadOnlyList<ThresholdResult> results, bool terminated) =>
        new(settings, [.. Common(results, search: false), .. terminated ? RateLoss() : []], results)
        {
            Notes = AwgnNote,
        };

    /// <summary>The report of <c>threshold-search</c>.</summary>
    public static Report<ThresholdResult> OfDesigns(
        JsonObject settings, IReadOnlyList<ThresholdResult> results, string notes)
    {
        Column<ThresholdResult>[] range =
        [
            new("lambdaMin", result => result.Design?.LambdaMin, "λ min", "0.####"),
            new("lambdaMax", result => result.Design?.LambdaMax, "λ max", "0.####"),
        ];
        return new(settings, [.. Common(results, search: true), .. range], results) { Notes = $"{AwgnNote}\n{notes}" };
    }

    /// <summary>The ensemble's settings. A swept one is a list, and one that follows from a sweep is null.</summary>
    public static JsonObject Settings(Invocation run, EnsembleOptions options, IReadOnlyList<ThresholdResult> results)
    {
        ThresholdResult first = results[0];
        JsonObject settings = first.Ensemble is { } ensemble
            ? SettingsJson.Of(ensemble)
            : new JsonObject { ["ensemble"] = first.Scheme, ["code"] = first.Code };
        void Set(string name, Option<string> option, Func<ThresholdResult, double?> value) =>
            settings[name] = results.All(result => value(result) == value(first)) ? value(first)
                : run.Sweep(option) switch
                {
                    null => null,
                    [var only] => only,
                    var sweep => new JsonArray([.. sweep.Select(item => (JsonNode)item)]),
                };
        Set("memory", options.Memory, result => result.Memory);
        Set("lambda", options.Lambda, result => result.Ensemble?.Lambda);
        Set("rho", options.Rho, result => result.Rho);
        Set("rate", options.Rate, result => result.DesignRate);
        return settings;
    }

    // The table leaves out what the title says, or what has no room in 80 columns.
    private static Column<ThresholdResult>[] Common(IReadOnlyList<ThresholdResult> results, bool search)
    {
        bool coupled = results.Any(result => result.Memory > 0);
        bool partial = coupled && results.Any(result => result.Ensemble is not null);
        return
        [
            new("ensemble", result => result.Scheme, "scheme"),
            new("code", result => result.Code),
            new("memory", result => result.Memory, coupled ? "m" : null),
            new("lambda", result => result.Ensemble?.Lambda, partial ? "λ" : null, "0.####"),
            new("rho", result => result.Rho, "ρ", "0.####"),
            new("rate", result => result.Rate, "rate", "F4"),
            new("threshold", result => result.Threshold, "threshold", "F5"),
            new("capacity", result => result.Capacity, search ? null : "capacity", "F5"),
            new("gap", result => result.Capacity - result.Threshold, "gap", "F5"),
            new("awgnEbN0Db", result => result.AwgnEbN0Db, "Eb/N0", "F3"),
            new("awgnLimitEbN0Db", result => result.AwgnLimitEbN0Db, "limit", "F3"),
            new("lowerCode", result => result.Ensemble?.LowerCode.ToString() ?? result.Code),
            new("split", result => result.Ensemble is { Scheme: Scheme.Ppc } ppc ? ppc.Split : null),
        ];
    }

    private static Column<ThresholdResult>[] RateLoss() =>
    [
        new("designRate", result => result.DesignRate),
        new("rateLoss", result => 1 - (result.Rate / result.DesignRate), "loss", "0.00%"),
    ];
}
