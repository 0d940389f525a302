using BenchmarkDotNet.Attributes;

namespace TurboCoupling.Benchmarks;

/// <summary>
/// The whole simulation of PIC with λ = 0.39 at rate 1/3, K = 6144, L = 100 and 0.3 dB. Times are for one information
/// bit, so 1 µs is 1 Mbit/s.
/// </summary>
public class SoftChainBenchmarks
{
    private const int InformationBits = (100 * 6144) - (101 * 2396);

    private readonly FrameOutcome[] _outcome = new FrameOutcome[1];
    private IFrameWorker _worker = null!;
    private long _frame;

    [Params(4, null)]
    public int? Window { get; set; }

    [ParamsAllValues]
    public SoftAlgorithm Algorithm { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var code = new CoupledCode(Ensemble.Pic(0.39).WithRate(1 / 3.0));
        var options = new DecoderOptions { Algorithm = Algorithm, Window = Window };
        _worker = new SoftEngine(code, new() { Channel = ChannelKind.Awgn, Decoder = options }).CreateWorker();
    }

    [Benchmark(OperationsPerInvoke = InformationBits)]
    public void Simulate() => _worker.Run(_frame++, [0.3], _outcome, CancellationToken.None);
}
