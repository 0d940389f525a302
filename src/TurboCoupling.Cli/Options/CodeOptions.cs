using System.CommandLine;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text.Json.Nodes;

namespace TurboCoupling.Cli;

/// <summary>The options that choose a real code: an ensemble, lengths, an interleaver and a seed.</summary>
internal sealed record CodeOptions
{
    private static readonly Interleaver[] Named = [TurboCoupling.Interleaver.Random, TurboCoupling.Interleaver.SRandom, TurboCoupling.Interleaver.Qpp];

    private CodeDefaults _defaults;

    public CodeOptions(Command command, CodeDefaults? defaults = null)
    {
        _defaults = defaults ??= new CodeDefaults();
        Ensemble = new EnsembleOptions(command, defaults);
        BlockLength = command.AddValue("-K, --block-length K", $"Input length of each turbo code [default: {defaults.BlockLength}]");
        ChainLength = command.AddValue("-L, --chain-length L", "Blocks in a frame [default: 100; --turbo: 1]");
        Interleaver = command.AddValue(
            "--interleaver KIND", $"random, s-random, qpp (LTE) or a file of indices [default: {defaults.Interleaver}]");
        NoTail = command.AddFlag("--no-tail", "Leave the trellises open");
        Seed = command.AddValue("--seed N", "Seed of all randomness [default: 0]");
    }

    public EnsembleOptions Ensemble { get; private init; }

    public Option<string> BlockLength { get; }

    public Option<string> ChainLength { get; }

    public Option<string> Interleaver { get; }

    public Option<bool> NoTail { get; }

    public Option<string> Seed { get; }

    public IEnumerable<Option> All => [.. Ensemble.All, BlockLength, ChainLength, Interleaver, NoTail, Seed];

    /// <summary>The settings that rebuild a code. An interleaver from a file is told by its hash.</summary>
    public static JsonObject Describe(CoupledCode code)
    {
        JsonObject settings = EnsembleOptions.Describe(code.Ensemble);
        settings["blockLength"] = code.BlockLength;
        settings["chainLength"] = code.ChainLength;
        settings["interleaver"] = code.Interleaver.Name;
        settings["interleaverSha256"] = Named.Contains(code.Interleaver)
            ? null
            : Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(code.Permutation)));
        settings["tails"] = code.HasTails;
        settings["seed"] = code.Seed;
        return settings;
    }

    /// <summary>The same options, read with other defaults.</summary>
    public CodeOptions With(CodeDefaults defaults) => this with { _defaults = defaults, Ensemble = Ensemble.With(defaults) };

    public CoupledCode Read(Invocation run)
    {
        // The cheap options first, so that a typing error is not reported after a design search.
        Interleaver interleaver = ReadInterleaver(run);
        int blockLength = run.Integer(BlockLength) ?? interleaver.Length ?? _defaults.BlockLength;
        int? chainLength = run.Integer(ChainLength);
        long seed = run.Long(Seed) ?? 0;
        return new CoupledCode(Ensemble.Read(run), blockLength, chainLength, interleaver, seed, tails: !run.Has(NoTail));
    }

    public Interleaver ReadInterleaver(Invocation run) => run.Text(Interleaver) switch
    {
        null => _defaults.Interleaver,
        var name when Array.Find(Named, kind => kind.Name.Equals(name, StringComparison.OrdinalIgnoreCase)) is { } kind => kind,
        var path when path == "-" || Path.Exists(path) => InputFile.Read(path, InterleaverFile.Read),
        var other => throw new UsageException(Interleaver, $"'{other}' is not random, s-random, qpp or an existing file."),
    };
}
