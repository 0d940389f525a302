using BenchmarkDotNet.Attributes;

namespace TurboCoupling.Benchmarks;

/// <summary>
/// K = 6144 with the LTE interleaver, 6 full iterations at 0.6 dB. Times are for one information bit, so 20 ns is
/// 50 Mbit/s.
/// </summary>
public class SoftTurboBenchmarks
{
    private const int BlockLength = 6144, Frames = 16;

    private readonly byte[] _decoded = new byte[Frames * BlockLength];
    private readonly SoftDecodingResult[] _results = new SoftDecodingResult[Frames];
    private readonly FrameOutcome[] _outcomes = new FrameOutcome[Frames];
    private float[] _llrs = [];
    private SoftDecoder _decoder = null!;
    private IFrameWorker _worker = null!;
    private long _batch;

    [Params("lte", "5/7")]
    public string Code { get; set; } = "";

    [ParamsAllValues]
    public SoftAlgorithm Algorithm { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var code = new CoupledCode(Ensemble.Turbo().WithCode(RscCode.Parse(Code)), BlockLength, 1, Interleaver.Qpp);
        var options = new DecoderOptions { Algorithm = Algorithm, Iterations = 6, EarlyStop = false };
        var channel = AwgnChannel.FromEbN0(0.6, code.Rate);
        float[] Frame(int seed) => channel.Transmit(code.Encode(Bit.Random(BlockLength, seed)), seed);
        _llrs = [.. Enumerable.Range(0, Frames).SelectMany(Frame)];
        _decoder = new SoftDecoder(code, options);
        _worker = new SoftEngine(code, new() { Channel = ChannelKind.Awgn, Decoder = options }).CreateWorker();
    }

    [Benchmark(OperationsPerInvoke = Frames * BlockLength)]
    public void DecodeMany() => _decoder.DecodeMany(_llrs, _decoded, _results);

    [Benchmark(OperationsPerInvoke = BlockLength)]
    public SoftDecodingResult DecodeOneBlock() =>
        _decoder.Decode(_llrs.AsSpan(0, _llrs.Length / Frames), _decoded.AsSpan(0, BlockLength));

    [Benchmark(OperationsPerInvoke = Frames * BlockLength)]
    public void Simulate() => _worker.Run(_batch++, [0.6], _outcomes, CancellationToken.None);
}
