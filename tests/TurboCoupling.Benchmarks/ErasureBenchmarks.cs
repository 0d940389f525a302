using BenchmarkDotNet.Attributes;

namespace TurboCoupling.Benchmarks;

/// <summary>
/// Erasure simulation on one core, with the code redrawn for each batch. Divide a case's information bits, which its
/// name gives, by the time.
/// </summary>
public class ErasureBenchmarks
{
    private long _batch;

    public static IEnumerable<Workload> Cases =>
    [
        new("5/7", new(Ensemble.Turbo()), 0.60),
        new("5/7", new(Ensemble.Turbo()), 0.635),
        new("LTE", new(Ensemble.Turbo().WithCode(RscCode.Lte)), 0.60),
        new("PIC", new(Ensemble.Pic(0.25)), 0.70),
        new("PIC", new(Ensemble.Pic(0.25)), 0.71),
        new("PIC 10K", new(Ensemble.Pic(0.25), blockLength: 61_440), 0.70),
        new("PIC 10L", new(Ensemble.Pic(0.25), chainLength: 1000), 0.70),
    ];

    [Benchmark]
    [ArgumentsSource(nameof(Cases))]
    public void Simulate(Workload workload) => workload.Run(_batch++);

    public sealed class Workload
    {
        private readonly string _name;
        private readonly double _epsilon;
        private readonly IFrameWorker _worker;
        private readonly FrameOutcome[] _outcomes;

        public Workload(string name, CoupledCode code, double epsilon)
        {
            FrameEngine engine = new FrameFormat(code).CreateEngine(new SimulationOptions());
            double megabits = engine.BatchSize * code.InformationLength / 1e6;
            _name = FormattableString.Invariant($"{name} {epsilon} {megabits:F2}M");
            _epsilon = epsilon;
            _worker = engine.CreateWorker();
            _outcomes = new FrameOutcome[engine.BatchSize];
        }

        public void Run(long batch) => _worker.Run(batch, [_epsilon], _outcomes, CancellationToken.None);

        public override string ToString() => _name;
    }
}
