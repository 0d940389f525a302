using BenchmarkDotNet.Attributes;

namespace TurboCoupling.Benchmarks;

/// <summary>
/// Each modulation, alone and in a simulation with the fastest decoder: LTE, K = 6144, 6 full iterations of max-log.
/// Times are for one information bit.
/// </summary>
public class ChannelBenchmarks
{
    private const int BlockLength = 6144, Frames = 16;

    private static readonly CoupledCode Code =
        new(Ensemble.Turbo().WithCode(RscCode.Lte), BlockLength, 1, Interleaver.Qpp);

    private readonly byte[] _codeword = Code.Encode(Bit.Random(BlockLength));
    private readonly float[] _llrs = new float[Code.CodewordLength];
    private readonly FrameOutcome[] _outcomes = new FrameOutcome[Frames];
    private readonly Noise _noise = new(seed: 0);
    private IChannel _channel = null!;
    private IFrameWorker _worker = null!;
    private long _batch;

    [Params("bpsk", "qpsk", "16qam", "64qam", "256qam")]
    public string Constellation { get; set; } = "";

    [Params(ChannelKind.Awgn, ChannelKind.Rayleigh)]
    public ChannelKind Channel { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var options = new SimulationOptions
        {
            Channel = Channel,
            Modulation = Modulation.Parse(Constellation),
            Decoder = new() { Algorithm = SoftAlgorithm.MaxLog, Iterations = 6, EarlyStop = false },
        };
        _channel = ChannelModel.Of(options, new FrameFormat(Code)).At(3, Code.Rate);
        _worker = new FrameFormat(Code).CreateEngine(options).CreateWorker();
    }

    [Benchmark(OperationsPerInvoke = BlockLength)]
    public void Transmit() => _channel.Transmit(_codeword, _llrs, _noise);

    [Benchmark(OperationsPerInvoke = Frames * BlockLength)]
    public void Simulate() => _worker.Run(_batch++, [3], _outcomes, CancellationToken.None);
}
