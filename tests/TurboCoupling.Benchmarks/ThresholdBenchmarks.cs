using BenchmarkDotNet.Attributes;

namespace TurboCoupling.Benchmarks;

/// <summary>Thresholds and searches, with the transfer tables already filled.</summary>
public class ThresholdBenchmarks
{
    private readonly Ensemble _headline = Ensemble.Pic(0.125, memory: 15);
    private readonly Ensemble _largest = Ensemble.Ppc(0.93, memory: 1000).WithRate(0.5);
    private readonly ComparisonEnsemble _braided = new(ComparisonScheme.ScBcc, rate: 0.5, memory: 1000);
    private readonly Ensemble _shortMemory = Ensemble.Ppc(0, memory: 1);
    private readonly Ensemble _longMemory = Ensemble.Ppc(0, memory: 15);
    private readonly Ensemble _repeated = Ensemble.GscPcc(0.1875, repetition: 4).WithRate(0.5);
    private readonly Ensemble _turbo = Ensemble.Turbo();
    private readonly Ensemble _punctured = Ensemble.Pic(0.39).WithRate(1.0 / 3);
    private readonly Ensemble _masked = Ensemble.Ppc(0.3).WithPuncturing(new("11000000"));

    [Benchmark]
    public double GscPccMemory1() => DensityEvolution.Threshold(_repeated);

    [Benchmark]
    public double MaskedPpc() => DensityEvolution.Threshold(_masked);

    [Benchmark]
    public AwgnThreshold? TurboOnAwgn() => DensityEvolution.AwgnThreshold(_turbo);

    [Benchmark]
    public AwgnThreshold? PicOnAwgn() => DensityEvolution.AwgnThreshold(_punctured);

    [Benchmark]
    public Design SearchMasksMemory1() => DesignSearch.OptimizeMasks(_shortMemory, rate: 0.5);

    [Benchmark]
    public double PicMemory15() => DensityEvolution.Threshold(_headline);

    [Benchmark]
    public double PpcMemory1000() => DensityEvolution.Threshold(_largest);

    [Benchmark]
    public double ScBccMemory1000() => DensityEvolution.Threshold(_braided);

    [Benchmark]
    public Design SearchMemory1() => DesignSearch.Optimize(_shortMemory, rate: 0.5);

    [Benchmark]
    public Design SearchMemory15() => DesignSearch.Optimize(_longMemory, rate: 0.5);

    [Benchmark]
    public Design SearchCodesMemory1() => DesignSearch.OptimizeCodes(_shortMemory, rate: 0.5);
}
