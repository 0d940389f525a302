namespace TurboCoupling.Cli;

/// <summary>What the code options mean when they are left out. A verb may have defaults of its own.</summary>
internal sealed record CodeDefaults
{
    public Scheme Scheme { get; init; } = Scheme.Pic;

    public RscCode Code { get; init; } = RscCode.Paper;

    /// <summary>Whether the scheme, m, q and the codes have no defaults, since a search chooses them.</summary>
    public bool IsSearched { get; init; }

    /// <summary>λ when there is no rate to design for. Null leaves it to the <see cref="SchemeOption"/>.</summary>
    public double? Lambda { get; init; }

    /// <summary>Chooses λ and ρ for a rate, and keeps the rest of the template ensemble.</summary>
    public Func<Invocation, Ensemble, double, Ensemble> Design { get; init; } = BestThreshold;

    public string LambdaHelp { get; init; } = "the best one for --rate, else 1/4; GSC-PCC: 1/(2q)";

    public double? Rate { get; init; }

    public string RateHelp { get; init; } = "unpunctured";

    public int BlockLength { get; init; } = 6144;

    public Interleaver Interleaver { get; init; } = Interleaver.Random;

    private static Ensemble BestThreshold(Invocation run, Ensemble template, double rate) =>
        LiveProgress.Show(run, "Choosing λ", progress =>
            DesignSearch.Optimize(template, rate, progress, run.CancellationToken).Ensemble);
}
