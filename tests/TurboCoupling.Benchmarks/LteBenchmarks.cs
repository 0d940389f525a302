using BenchmarkDotNet.Attributes;

namespace TurboCoupling.Benchmarks;

/// <summary>
/// A transport block of 13 code blocks at rate 1/2 and Eb/N0 = 2 dB. Times are for one information bit, so 1 ns is
/// 1000 Mbit/s.
/// </summary>
public class LteBenchmarks
{
    private const int Length = 75376;

    private static readonly LteTransportCode Code = new(Length);
    private static readonly LteTransmission Transmission = new(2 * Length, bitsPerSymbol: 2);

    private readonly byte[] _information = Bit.Random(Length), _decoded = new byte[Length];
    private readonly byte[] _sent = new byte[2 * Length];
    private readonly float[] _llrs =
        AwgnChannel.FromEbN0(2, 0.5).Transmit(Code.Encode(Bit.Random(Length), Transmission));

    private readonly LteHarqBuffer _buffer = new(Code);
    private readonly LteDecoder _map = new(new() { LlrScale = 1 });
    private readonly LteDecoder _maxLog = new(new() { LlrScale = 1, Algorithm = SoftAlgorithm.MaxLog });

    [Benchmark(OperationsPerInvoke = Length)]
    public void Encode() => Code.Encode(_information, Transmission, _sent);

    [Benchmark(OperationsPerInvoke = Length)]
    public bool ReceiveWithMap() => Receive(_map);

    [Benchmark(OperationsPerInvoke = Length)]
    public bool ReceiveWithMaxLog() => Receive(_maxLog);

    private bool Receive(LteDecoder decoder)
    {
        _buffer.Clear();
        _buffer.Add(_llrs, Transmission);
        return decoder.Decode(_buffer, _decoded).Passed;
    }
}
