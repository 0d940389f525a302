using BenchmarkDotNet.Attributes;

namespace TurboCoupling.Benchmarks;

/// <summary>
/// One frame of the LTE code at K = 6144 through the public encoders and the erasure decoder. Times are for one
/// information bit, so 1 ns is 1000 Mbit/s.
/// </summary>
public class CodecBenchmarks
{
    private const int BlockLength = 6144;

    private static readonly CoupledCode Code =
        new(Ensemble.Turbo().WithCode(RscCode.Lte), interleaver: Interleaver.Qpp);

    private readonly byte[] _information = Bit.Random(BlockLength), _decoded = new byte[BlockLength];
    private readonly byte[] _codeword = new byte[Code.CodewordLength];
    private readonly byte[] _received = new ErasureChannel(0.6).Transmit(Code.Encode(Bit.Random(BlockLength)));
    private readonly StreamingEncoder _encoder = new(Code);
    private readonly ErasureDecoder _decoder = new(Code);

    [Benchmark(OperationsPerInvoke = BlockLength)]
    public void Encode() => Code.Encode(_information, _codeword);

    [Benchmark(OperationsPerInvoke = BlockLength)]
    public int EncodeStreaming() => _encoder.Push(_information, _codeword);

    [Benchmark(OperationsPerInvoke = BlockLength)]
    public int DecodeErasures() => _decoder.Decode(_received, _decoded);
}
