using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary>The options that choose a real code: an ensemble, lengths, an interleaver and a seed.</summary>
internal sealed record CodeOptions
{
    private static readonly Interleaver[] Named = [Interleaver.Random, Interleaver.SRandom, Interleaver.Qpp];

    private readonly Option<string> _interleaver;
    private readonly Option<bool> _lifted;
    private CodeDefaults _defaults;

    public CodeOptions(Command command, CodeDefaults? defaults = null)
    {
        _defaults = defaults ??= new CodeDefaults();
        Ensemble = new EnsembleOptions(command, defaults);
        BlockLength = command.AddValue(
            "-K, --block-length K", $"Input length of each turbo code [default: {defaults.BlockLength}]");
        ChainLength = command.AddValue(
            "-L, --chain-length L", "Blocks of information in a frame [default: 100, or 2m if more; --turbo: 1]");
        _interleaver = command.AddValue(
            "--interleaver KIND",
            $"random, s-random, qpp (LTE) or a file of indices [default: {defaults.Interleaver}]");
        _lifted = command.AddFlag(
            "--lifted", "Draw all positions by rows of 16, for faster soft decoding; K must be a multiple of 16");
        NoTail = command.AddFlag("--no-tail", "Leave the trellises open");
        Seed = command.AddValue("--seed N", "Seed of all randomness [default: 0]");
        Ensemble.Design.Replaces(BlockLength, ChainLength, _interleaver, _lifted, NoTail);
    }

    public EnsembleOptions Ensemble { get; private init; }

    public Option<string> BlockLength { get; }

    public Option<string> ChainLength { get; }

    public Option<bool> NoTail { get; }

    public Option<string> Seed { get; }

    public IEnumerable<Option> All =>
        [.. Ensemble.All, BlockLength, ChainLength, _interleaver, _lifted, NoTail, Seed];

    /// <summary>The same options, read with other defaults.</summary>
    public CodeOptions With(CodeDefaults defaults) =>
        this with { _defaults = defaults, Ensemble = Ensemble.With(defaults) };

    public CoupledCode Read(Invocation run)
    {
        if (Ensemble.Design.Read(run) is { } design)
        {
            return design.WithSeed(run.Long(Seed) ?? 0).Code;
        }

        // Reading the ensemble may start a search for λ. Everything else is read and checked first, so that the user
        // does not wait for the search to learn of a mistake.
        Interleaver interleaver = ReadInterleaver(run);
        int blockLength = run.Integer(BlockLength) ?? interleaver.Length ?? _defaults.BlockLength;
        int? chainLength = run.Integer(ChainLength);
        long seed = run.Long(Seed) ?? 0;
        bool tails = !run.Has(NoTail);
        CoupledCode Draw(Ensemble ensemble) => new(ensemble, blockLength, chainLength, interleaver, seed, tails);
        if (Ensemble.ReadRequests(run) is [{ OpenRate: not null } open])
        {
            // Drawing a code from the template checks the sizes.
            _ = Draw(open.Ensemble);
        }

        return Draw(Ensemble.Read(run));
    }

    /// <summary>The file that the code's interleaver was read from, if any.</summary>
    public string? InterleaverPath(Invocation run, CoupledCode code) =>
        code.Interleaver.Length is null ? null : run.Text(_interleaver);

    public Interleaver ReadInterleaver(Invocation run) => run.Has(_lifted) ? ReadKind(run).Lifted() : ReadKind(run);

    private Interleaver ReadKind(Invocation run)
    {
        if (run.Text(_interleaver) is not { } text)
        {
            return _defaults.Interleaver;
        }

        if (Array.Find(Named, kind => kind.Name.Equals(text, StringComparison.OrdinalIgnoreCase)) is { } named)
        {
            return named;
        }

        // Some warnings about a file say which K was inferred from it, and stating K removes that ambiguity.
        return text == "-" || Path.Exists(text)
            ? FileArgument.Read(text, file => InterleaverFile.Read(
                file,
                run.Integer(BlockLength),
                warning => run.Warn(warning.Contains("K =") ? $"{warning} -K settles it." : warning)))
            : throw new UsageException(_interleaver, $"'{text}' is not random, s-random, qpp or an existing file.");
    }
}
