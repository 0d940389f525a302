using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary>The options that choose an ensemble, the same on every verb.</summary>
internal sealed record EnsembleOptions
{
    private const int MaxCombinations = 10_000;

    private CodeDefaults _defaults;

    public EnsembleOptions(Command command, CodeDefaults? defaults = null)
    {
        _defaults = defaults ??= new CodeDefaults();
        string Mark(Scheme scheme) => defaults.Scheme == scheme ? " [default]" : "";
        Pic = command.AddFlag("--pic", $"Partially information-coupled{Mark(Scheme.Pic)}");
        Ppc = command.AddFlag("--ppc", $"Partially parity-coupled{Mark(Scheme.Ppc)}");
        Turbo = command.AddFlag("--turbo", $"Uncoupled{Mark(Scheme.Turbo)}");
        Memory = command.AddValue("-m, --memory M", "Coupling memory [default: 1]");
        Lambda = command.AddValue("-l, --lambda RATIO", $"Coupling ratio [default: {defaults.LambdaHelp}]");
        Rate = command.AddValue(
            "-r, --rate RATIO", $"Design rate, reached by puncturing [default: {defaults.RateHelp}]");
        Rho = command.AddValue("--rho RATIO", "Share of the parity that is sent, instead of --rate");
        Shorten = command.AddValue("--shorten RATIO", "Share of each block's input fixed to zero [default: 0]");
        Code = command.AddValue("--code FF/FB", $"Component code in octal, or lte [default: {defaults.Code}]");
        LowerCode = command.AddValue("--lower-code FF/FB", "Lower component code [default: as --code]");
        Split = command.AddValue("--split RATIO", "PPC: the upper code's share of the coupled parity [default: 1/2]");
        Termination = command.AddValue("--termination paper|strong", "PPC: how the chain ends [default: paper]");
    }

    public Option<bool> Pic { get; }

    public Option<bool> Ppc { get; }

    public Option<bool> Turbo { get; }

    public Option<string> Memory { get; }

    public Option<string> Lambda { get; }

    public Option<string> Rate { get; }

    public Option<string> Rho { get; }

    public Option<string> Shorten { get; }

    public Option<string> Code { get; }

    public Option<string> LowerCode { get; }

    public Option<string> Split { get; }

    public Option<string> Termination { get; }

    public IEnumerable<Option> All =>
        [Pic, Ppc, Turbo, Memory, Lambda, Rate, Rho, Shorten, Code, LowerCode, Split, Termination];

    public static Ensemble Create(Scheme scheme, double lambda, int memory) => scheme switch
    {
        Scheme.Pic => Ensemble.Pic(lambda, memory),
        Scheme.Ppc => Ensemble.Ppc(lambda, memory),
        _ => Ensemble.Turbo(),
    };

    /// <summary>The same options, read with other defaults.</summary>
    public EnsembleOptions With(CodeDefaults defaults) => this with { _defaults = defaults };

    public Scheme ReadScheme(Invocation run) => run.OneOf(Pic, Ppc, Turbo) switch
    {
        null => _defaults.Scheme,
        var given => given == Pic ? Scheme.Pic : given == Ppc ? Scheme.Ppc : Scheme.Turbo,
    };

    /// <summary>The one ensemble that the options name.</summary>
    public Ensemble Read(Invocation run)
    {
        foreach (Option<string> option in (Option<string>[])[Memory, Lambda, Rate, Rho])
        {
            if ((option == Memory ? run.Sweep(option) : run.RatioSweep(option)) is { Length: > 1 })
            {
                throw new UsageException(option, $"'{run.Text(option)}' is a sweep, but this verb takes one value.");
            }
        }

        var (ensemble, openRate) = ReadRequests(run)[0];
        return openRate is double rate ? _defaults.Design(run, ensemble, rate) : ensemble;
    }

    /// <summary>Every combination of the swept options, checked. No design is searched for yet.</summary>
    public IReadOnlyList<EnsembleRequest> ReadRequests(Invocation run)
    {
        Scheme scheme = ReadScheme(run);
        run.OneOf(Rate, Rho);
        run.Refuse("to --turbo, which has no coupling", scheme == Scheme.Turbo ? [Memory, Lambda] : []);
        run.Refuse("without --ppc", scheme == Scheme.Ppc ? [] : [Split, Termination]);

        int[] memories = run.IntegerSweep(Memory) ?? [1];
        double?[] lambdas = Each(run.RatioSweep(Lambda), null);
        double?[] rates = Each(run.RatioSweep(Rate), run.Has(Rho) ? null : _defaults.Rate);
        double?[] rhos = Each(run.RatioSweep(Rho), null);
        if ((long)memories.Length * lambdas.Length * rates.Length * rhos.Length > MaxCombinations)
        {
            throw new UsageException($"The sweeps make more than {MaxCombinations} combinations.");
        }

        return
        [
            .. from rate in rates
               from rho in rhos
               from lambda in lambdas
               from memory in memories
               select Request(run, scheme, memory, lambda, rate, rho),
        ];
    }

    private static double?[] Each(double[]? values, double? otherwise) =>
        values is null ? [otherwise] : [.. values.Cast<double?>()];

    private EnsembleRequest Request(
        Invocation run, Scheme scheme, int memory, double? lambda, double? rate, double? rho)
    {
        bool lambdaIsOpen = scheme != Scheme.Turbo && lambda is null && rate is not null;
        Ensemble ensemble = Create(scheme, lambda ?? (lambdaIsOpen ? 0 : _defaults.Lambda), memory)
            .WithCode(run.Read(Code, RscCode.Parse) ?? _defaults.Code, run.Read(LowerCode, RscCode.Parse))
            .WithShortening(run.Number(Shorten) ?? 0);
        if (scheme == Scheme.Ppc)
        {
            ensemble = ensemble
                .WithSplit(run.Number(Split) ?? 0.5)
                .WithTermination(run.Choice<Termination>(Termination) ?? ensemble.Termination);
        }

        return lambdaIsOpen
            ? new EnsembleRequest(ensemble, rate)
            : new EnsembleRequest(rate is double target ? ensemble.WithRate(target) : ensemble.WithRho(rho ?? 1), null);
    }
}
