// The work for one point of a sweep.
global using Job = System.Func<System.IProgress<double>, TurboCoupling.Cli.ThresholdResult>;

namespace TurboCoupling.Cli;

/// <summary>One row of <c>threshold</c> or <c>threshold-search</c>.</summary>
/// <param name="Scheme">The ensemble's kind, as its option spells it.</param>
/// <param name="Code">The upper component code.</param>
/// <param name="Memory">The coupling memory.</param>
/// <param name="Rho">The share of parity that is sent.</param>
/// <param name="DesignRate">The rate of the endless chain.</param>
/// <param name="Threshold">The threshold on the erasure channel.</param>
internal sealed record ThresholdResult(
    string Scheme, string Code, int Memory, double Rho, double DesignRate, double Threshold)
{
    /// <summary>Null for a comparison ensemble.</summary>
    public Ensemble? Ensemble { get; private init; }

    /// <summary>Null unless λ was searched for.</summary>
    public Design? Design { get; init; }

    /// <summary>The rate of the chain as terminated.</summary>
    public double Rate { get; init; } = DesignRate;

    public double Capacity => 1 - Rate;

    /// <summary>Eb/N0 on the AWGN channel that has the capacity of the erasure channel at the threshold.</summary>
    public double? AwgnEbN0Db => EbN0Db(1 - Threshold);

    /// <summary>The least Eb/N0 at which BPSK can carry the rate.</summary>
    public double? AwgnLimitEbN0Db => EbN0Db(Rate);

    public static ThresholdResult Of(Ensemble ensemble, double threshold) =>
        new(Words.Of(ensemble.Scheme), $"{ensemble.UpperCode}", ensemble.Memory, ensemble.Rho, ensemble.Rate, threshold)
        {
            Ensemble = ensemble,
        };

    public static ThresholdResult Of(Design design) => Of(design.Ensemble, design.Threshold) with { Design = design };

    public static ThresholdResult Of(ComparisonEnsemble ensemble, double threshold) =>
        new(Words.Of(ensemble.Scheme), CodeOf(ensemble), ensemble.Memory, ensemble.Rho, ensemble.Rate, threshold);

    // SC-BCC has a code with two inputs.
    private static string CodeOf(ComparisonEnsemble ensemble) => ensemble.Code?.ToString() ?? "1/7,5/7";

    public static Job Compare(Invocation run, ComparisonEnsemble ensemble, double tolerance) => progress =>
        Of(ensemble, DensityEvolution.Threshold(ensemble, tolerance, progress, run.CancellationToken));

    // No finite Eb/N0 matches a threshold of 0.
    private double? EbN0Db(double capacity) =>
        capacity is >= 1e-9 and <= 1 - 1e-9 ? AwgnChannel.WithCapacity(capacity).EbN0Db(Rate) : null;
}
