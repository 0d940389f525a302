using BenchmarkDotNet.Attributes;

namespace TurboCoupling.Benchmarks;

/// <summary>
/// The whole simulation of the design for rate 1/2 and a latency of 64800 bits on AWGN, moved by rows and by single
/// bits. Times are for one information bit, so 50 ns is 20 Mbit/s.
/// </summary>
public class LiftedBenchmarks
{
    private const int InformationBits = (100 * 6464) - 3232 - 6464;

    private readonly FrameOutcome[] _outcome = new FrameOutcome[1];
    private IFrameWorker _worker = null!;
    private long _frame;

    [Params(true, false)]
    public bool Lifted { get; set; }

    [Params(0.7, 1, 2)]
    public double EbN0 { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        Ensemble ensemble = Ensemble.Pic(4 / 9.0, 2).WithShortening(1 / 9.0).WithPuncturing(new("101000000"));
        var code = new CoupledCode(ensemble, 14544, 100, Lifted ? Interleaver.SRandom.Lifted() : Interleaver.SRandom);
        var options =
            new SimulationOptions { Channel = ChannelKind.Awgn, Decoder = new() { Window = 5 }, FixedCode = true };
        _worker = new SoftEngine(code, options).CreateWorker();
    }

    [Benchmark(OperationsPerInvoke = InformationBits)]
    public void Simulate() => _worker.Run(_frame++, [EbN0], _outcome, CancellationToken.None);
}
