using BenchmarkDotNet.Attributes;

namespace TurboCoupling.Benchmarks;

/// <summary>Protected files at rate 1/2. Times are for one megabyte of content, so 20 ms is 50 MB/s.</summary>
public class ProtectedFileBenchmarks
{
    private const int Megabytes = 24;

    private readonly byte[] _content = new byte[Megabytes * 1_000_000];
    private byte[] _whole = [], _damaged = [], _noisy = [];

    [GlobalSetup]
    public void Setup()
    {
        new Random(1).NextBytes(_content);
        using MemoryStream whole = new(), damaged = new(), noisy = new();
        ProtectedFile.Encode(new MemoryStream(_content), whole);
        _whole = whole.ToArray();
        PacketChannel.Transmit(new MemoryStream(_whole), damaged, new ErasureChannel(0.3));
        _damaged = damaged.ToArray();
        PacketChannel.Transmit(new MemoryStream(_whole), noisy, new SymmetricChannel(0.01));
        _noisy = noisy.ToArray();
    }

    [Benchmark(OperationsPerInvoke = Megabytes)]
    public ProtectionReport Encode() => ProtectedFile.Encode(new MemoryStream(_content), Stream.Null);

    [Benchmark(OperationsPerInvoke = Megabytes)]
    public RecoveryReport DecodeUndamaged() => ProtectedFile.Decode(new MemoryStream(_whole), Stream.Null);

    [Benchmark(OperationsPerInvoke = Megabytes)]
    public RecoveryReport DecodeAtThirtyPercentLoss() => ProtectedFile.Decode(new MemoryStream(_damaged), Stream.Null);

    [Benchmark(OperationsPerInvoke = Megabytes)]
    public RecoveryReport DecodeAtOnePercentFlipped() => ProtectedFile.Decode(new MemoryStream(_noisy), Stream.Null);
}
