using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary>The options that choose an ensemble, the same on every verb.</summary>
internal sealed record EnsembleOptions
{
    // A choice: more than a table or figure can use, and few enough to refuse a mistyped sweep at once.
    private const int MaxCombinations = 10_000;

    private readonly Dictionary<Option, SchemeOption> _schemes = [];
    private CodeDefaults _defaults;

    public EnsembleOptions(Command command, CodeDefaults? defaults = null)
    {
        _defaults = defaults ??= new CodeDefaults();
        string Default(object value) => $"[default: {(defaults.IsSearched ? "searched" : value)}]";
        foreach (SchemeOption scheme in SchemeOption.All)
        {
            string mark = scheme.Scheme == defaults.Scheme && !defaults.IsSearched ? " [default]" : "";
            _schemes.Add(command.AddFlag(scheme.Flag, scheme.Help + mark), scheme);
        }

        Memory = command.AddValue("-m, --memory M", $"Coupling memory {Default(1)}");
        Delay = command.AddValue("--delay D", $"HSC-BCC: half steps until a parity is read; no -m {Default(2)}");
        Lambda = command.AddValue(
            "-l, --lambda RATIO", $"Coupling ratio; GSC-PCC: repetition ratio [default: {defaults.LambdaHelp}]");
        Repeat = command.AddValue("-q, --repeat Q", $"GSC-PCC: how often a repeated bit is encoded {Default(2)}");
        Rate = command.AddValue(
            "-r, --rate RATIO", $"Design rate, reached by random puncturing [default: {defaults.RateHelp}]");
        Rho = command.AddValue("--rho RATIO", "Share of the parity that is sent, instead of --rate");
        Puncture = command.AddValue(
            "--puncture U[,L]", "Periodic masks of 0 and 1 for the upper and lower parity, instead of --rate");
        Shorten = command.AddValue("--shorten RATIO", "Share of each block's input fixed to zero [default: 0]");
        Code = command.AddValue("--code FF/FB", $"Component code in octal, or lte {Default(defaults.Code)}");
        LowerCode = command.AddValue("--lower-code FF/FB", "Lower component code [default: as --code]");
        Split = command.AddValue("--split RATIO", "PPC: the upper code's share of the coupled parity [default: 1/2]");
        Termination = command.AddValue("--termination paper|strong", "PPC: how the chain ends [default: paper]");
        Design = DesignOption.Of(command);
        Design.Replaces(All.Except(Design.Both));
    }

    public Option<string> Memory { get; }

    public Option<string> Delay { get; }

    public Option<string> Lambda { get; }

    public Option<string> Repeat { get; }

    public Option<string> Rate { get; }

    public Option<string> Rho { get; }

    public Option<string> Puncture { get; }

    public Option<string> Shorten { get; }

    public Option<string> Code { get; }

    public Option<string> LowerCode { get; }

    public Option<string> Split { get; }

    public Option<string> Termination { get; }

    public DesignOption Design { get; }

    public IEnumerable<Option> All =>
    [
        .. _schemes.Keys, Memory, Delay, Lambda, Repeat, Rate, Rho, Puncture, Shorten, Code, LowerCode, Split,
        Termination, .. Design.Both,
    ];

    /// <summary>The same options, read with other defaults.</summary>
    public EnsembleOptions With(CodeDefaults defaults) => this with { _defaults = defaults };

    public bool NamesScheme(Invocation run) => _schemes.Keys.Any(run.Has);

    public SchemeOption ReadScheme(Invocation run) =>
        Design.Read(run) is { } design ? SchemeOption.Of(design.Code.Ensemble.Scheme)
        : run.OneOf(_schemes.Keys) is { } flag ? _schemes[flag]
        : SchemeOption.Of(_defaults.Scheme);

    /// <summary>The values of an option that takes a sweep; null if it is absent.</summary>
    public double[]? Sweep(Invocation run, Option<string> option) =>
        option == Memory || option == Repeat ? run.Sweep(option) : run.RatioSweep(option);

    /// <summary>The one ensemble that the options name.</summary>
    public Ensemble Read(Invocation run)
    {
        if (Array.Find([Memory, Repeat, Lambda, Rate, Rho], option => Sweep(run, option) is [_, _, ..]) is { } swept)
        {
            throw new UsageException(swept, $"'{run.Text(swept)}' is a sweep, but this verb takes one value.");
        }

        var (ensemble, openRate) = ReadRequests(run)[0];
        return openRate is double rate ? _defaults.Design(run, ensemble, rate) : ensemble;
    }

    /// <summary>Every combination of the swept options, checked. No design is searched for yet.</summary>
    public IReadOnlyList<EnsembleRequest> ReadRequests(Invocation run)
    {
        SchemeOption scheme = ReadScheme(run);
        return Design.Read(run) is { } design
            ? [new(design.Code.Ensemble)]
            : [.. ReadPoints(run, scheme).Select(point => Request(run, scheme, point))];
    }

    /// <summary>Every combination of the swept options, for a scheme that the paper compares its own with.</summary>
    public IReadOnlyList<ComparisonEnsemble> ReadComparisons(Invocation run)
    {
        SchemeOption scheme = ReadScheme(run);
        RscCode? code = run.Read(Code, RscCode.Parse);
        return
        [
            .. from point in ReadPoints(run, scheme)
               let rate = point.Rate ?? Ensemble.Turbo().WithRho(point.Rho ?? 1).Rate
               select new ComparisonEnsemble(scheme.Comparison!.Value, rate, point.Memory ?? 1, code),
        ];
    }

    /// <summary>Refuses the options that belong to other schemes.</summary>
    public void RefuseOptionsOfOtherSchemes(Invocation run, SchemeOption scheme)
    {
        run.RefuseUnless(scheme.IsCoupled, $"to {scheme.Flag}, which has no coupling", Memory, Lambda);
        run.RefuseIf(scheme.DefaultLambda is null, $"to {scheme.Flag}, which has no coupling ratio", Lambda);
        run.RefuseIf(
            scheme.DefaultRepetition is null,
            $"without {SchemeOption.Flags(other => other.DefaultRepetition is not null)}",
            Repeat);
        run.RefuseUnless(
            scheme.CouplesParity, $"without {SchemeOption.Flags(other => other.CouplesParity)}", Split, Termination);
        run.RefuseUnless(scheme.HasDelay, $"without {SchemeOption.Flags(other => other.HasDelay)}", Delay);
        run.RefuseIf(scheme.HasDelay, $"to {scheme.Flag}, which takes --delay", Memory);
        run.RefuseIf(
            scheme.OwnCode is not null,
            $"to {scheme.Flag}, which has its own rate-2/3 component code",
            Code,
            LowerCode);
    }

    private static T?[] ValuesOr<T>(T[]? values, T? otherwise = null)
        where T : struct => values is null ? [otherwise] : [.. values.Cast<T?>()];

    private IEnumerable<Point> ReadPoints(Invocation run, SchemeOption scheme)
    {
        bool isPunctured = run.OneOf(Rate, Rho, Puncture) is not null;
        RefuseOptionsOfOtherSchemes(run, scheme);
        int?[] memories = ValuesOr(run.IntegerSweep(Memory));
        int?[] repetitions = ValuesOr(run.IntegerSweep(Repeat), scheme.DefaultRepetition);
        double?[] lambdas = ValuesOr(run.RatioSweep(Lambda)), rhos = ValuesOr(run.RatioSweep(Rho));
        double?[] rates = ValuesOr(run.RatioSweep(Rate), isPunctured ? null : _defaults.Rate);
        long combinations = (long)memories.Length * repetitions.Length * lambdas.Length * rates.Length * rhos.Length;
        return combinations > MaxCombinations
            ? throw new UsageException($"The sweeps make more than {MaxCombinations} combinations.")
            : from rate in rates
              from rho in rhos
              from repetition in repetitions
              from lambda in lambdas
              from memory in memories
              select new Point(memory, repetition, lambda, rate, rho);
    }

    private EnsembleRequest Request(Invocation run, SchemeOption scheme, Point point)
    {
        // With a rate and no λ, the best λ is searched for later. Until then 0 stands in for it.
        bool lambdaIsOpen = scheme.DefaultLambda is not null && point is { Lambda: null, Rate: not null };
        double lambda = point.Lambda ?? (lambdaIsOpen ? 0 : DefaultLambda(scheme, point));
        Ensemble ensemble = run.Integer(Delay) is int delay
            ? Ensemble.HscBcc(delay)
            : Ensemble.Create(scheme.Scheme, lambda, point.Memory, point.Repetition);
        RscCode usual = scheme.OwnCode is null ? _defaults.Code : ensemble.UpperCode;
        ensemble = ensemble.WithCode(run.Read(Code, RscCode.Parse) ?? usual, run.Read(LowerCode, RscCode.Parse))
            .WithShortening(run.Number(Shorten) ?? 0)
            .WithSplit(run.Number(Split) ?? 0.5)
            .WithTermination(run.Choice<Termination>(Termination) ?? TurboCoupling.Termination.Paper);
        return lambdaIsOpen ? new(ensemble, OpenRate: point.Rate) : new(Punctured(run, ensemble, point));
    }

    private double DefaultLambda(SchemeOption scheme, Point point) =>
        scheme.DefaultLambda is null ? 0 : _defaults.Lambda ?? scheme.DefaultLambda(point.Repetition ?? 1);

    private Ensemble Punctured(Invocation run, Ensemble ensemble, Point point) =>
        point.Rate is double rate ? ensemble.WithRate(rate)
        : run.Read(Puncture, PuncturingMask.Parse) is { } mask ? ensemble.WithPuncturing(mask)
        : ensemble.WithRho(point.Rho ?? 1);

    private sealed record Point(int? Memory, int? Repetition, double? Lambda, double? Rate, double? Rho);
}
