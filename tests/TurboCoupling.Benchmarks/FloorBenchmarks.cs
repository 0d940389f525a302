using BenchmarkDotNet.Attributes;

namespace TurboCoupling.Benchmarks;

/// <summary>The search for light words, what is computed from them, and the proof for a short code.</summary>
public class FloorBenchmarks
{
    private readonly CoupledCode _default = new(Ensemble.Pic(0.25));
    private readonly CoupledCode _long = new(Ensemble.Pic(0.5).WithPuncturing(new("11000000")), 250_000);
    private readonly ErrorFloor _lte =
        ErrorFloor.Search(new CoupledCode(Ensemble.Turbo().WithCode(RscCode.Lte), 128, 1, Interleaver.Qpp));

    [Benchmark]
    public ErrorFloor Search() => ErrorFloor.Search(_default);

    [Benchmark]
    public ErrorFloor SearchLongBlocks() => ErrorFloor.Search(_long);

    [Benchmark]
    public FloorRates Predict() => _lte.At(ChannelKind.Awgn, 3);

    [Benchmark]
    public IReadOnlyList<WeightCount> ProveTenWeights() => _lte.Lightest();

    [Benchmark]
    public ErrorFloor Mend() => Mender.Mend(ErrorFloor.Search(_default), window: null, ChannelKind.Bec, 0.68);
}
