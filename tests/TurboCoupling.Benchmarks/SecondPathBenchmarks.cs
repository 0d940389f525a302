using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;

namespace TurboCoupling.Benchmarks;

/// <summary>
/// Why some work has two implementations: each fast path beside the general one that could do its job. A fast path that
/// no longer wins here should go.
/// </summary>
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
public class SecondPathBenchmarks
{
    private const int Frames = 256;

    private static readonly CoupledCode Turbo = new(Ensemble.Turbo()), Chain = new(Ensemble.Pic(0.25), chainLength: 20);

    private readonly FrameOutcome[] _outcomes = new FrameOutcome[Frames];
    private readonly IFrameWorker _sliced = new SlicedErasureEngine(Turbo, new(), fixedCode: true).CreateWorker();
    private readonly FoldedErasureEngine _foldedEngine = new(Turbo, new(), fixedCode: true);
    private readonly ErasureDecoder _erasureDecoder = new(Chain);
    private readonly SoftDecoder _softDecoder = new(Chain, new() { Algorithm = SoftAlgorithm.MaxLog });
    private readonly byte[] _received = new ErasureChannel(0.69).Transmit(new byte[Chain.CodewordLength]);
    private readonly byte[] _decoded = new byte[Chain.InformationLength];
    private readonly IFrameWorker _folded;
    private readonly float[] _llrs;

    public SecondPathBenchmarks()
    {
        _folded = _foldedEngine.CreateWorker();
        _llrs = Array.ConvertAll(_received, bit => bit == Bit.Erased ? 0 : float.PositiveInfinity);
    }

    [Benchmark(Baseline = true), BenchmarkCategory("Erasure patterns")]
    public void FramesInLanes() => _sliced.Run(0, [0.6], _outcomes, CancellationToken.None);

    [Benchmark, BenchmarkCategory("Erasure patterns")]
    public void FrameByFrame()
    {
        for (int batch = 0; batch < Frames / _foldedEngine.BatchSize; batch++)
        {
            _folded.Run(batch, [0.6], _outcomes, CancellationToken.None);
        }
    }

    [Benchmark(Baseline = true), BenchmarkCategory("Exchange")]
    public int ErasuresAsBits() => _erasureDecoder.Decode(_received, _decoded);

    [Benchmark, BenchmarkCategory("Exchange")]
    public SoftDecodingResult ErasuresAsLlrs() => _softDecoder.Decode(_llrs, _decoded);
}
