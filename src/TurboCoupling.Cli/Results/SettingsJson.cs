using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json.Nodes;

namespace TurboCoupling.Cli;

/// <summary>Ensembles, codes and decoders as they stand among the settings of a result.</summary>
internal static class SettingsJson
{
    public static JsonObject Of(Ensemble ensemble) => new()
    {
        ["ensemble"] = Words.Of(ensemble.Scheme),
        ["code"] = ensemble.UpperCode.ToString(),
        ["lowerCode"] = ensemble.LowerCode.ToString(),
        ["memory"] = ensemble.Memory,
        ["lambda"] = ensemble.Lambda,
        ["rho"] = ensemble.Rho,
        ["shorten"] = ensemble.Shortening,
        ["split"] = ensemble.Split,
        ["termination"] = Words.Of(ensemble.Termination),
        ["repeat"] = ensemble.Scheme == Scheme.GscPcc ? ensemble.Repetition : null,
        ["puncture"] = ensemble.Puncturing?.ToString(),
    };

    /// <summary>An interleaver from a file is told by its hash.</summary>
    public static JsonObject Of(CoupledCode code)
    {
        JsonObject settings = Of(code.Ensemble);
        settings["blockLength"] = code.BlockLength;
        settings["chainLength"] = code.ChainLength;
        settings["interleaver"] = code.Interleaver.Name;
        settings["interleaverSha256"] = code.Interleaver.Length is null
            ? null
            : Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(code.Permutation)));
        settings["tails"] = code.HasTails;
        settings["seed"] = code.Seed;
        return settings;
    }

    public static JsonObject Of(DecoderOptions options, bool erasures) => new()
    {
        ["window"] = options.Window,
        ["iterations"] = options.Iterations,
        ["rounds"] = options.Rounds,
        ["algorithm"] = erasures ? null : Words.Of(options.Algorithm),
        ["earlyStop"] = erasures ? null : options.EarlyStop,
    };

    /// <summary>The reverse of <see cref="Of(Ensemble)"/>.</summary>
    public static Ensemble ToEnsemble(JsonObject settings)
    {
        string Text(string name) => settings.Need<string>(name);
        double Number(string name) => settings.Need<double>(name);

        Scheme scheme = Words.Parse<Scheme>(Text("ensemble"));
        Ensemble ensemble = Ensemble
            .Create(scheme, Number("lambda"), settings.Need<int>("memory"), settings.Optional<int>("repeat") ?? 1)
            .WithCode(RscCode.Parse(Text("code")), RscCode.Parse(Text("lowerCode")))
            .WithShortening(Number("shorten"))
            .WithRho(Number("rho"))
            .WithSplit(Number("split"))
            .WithTermination(Words.Parse<Termination>(Text("termination")));
        return settings["puncture"] is null ? ensemble
            : ensemble.WithPuncturing(PuncturingMask.Parse(Text("puncture")));
    }
}
