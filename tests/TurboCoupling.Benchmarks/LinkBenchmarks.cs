using BenchmarkDotNet.Attributes;

namespace TurboCoupling.Benchmarks;

/// <summary>
/// The byte codec beside the bare decoder, on the same eight frames. The codec takes all cores and the bare decoder
/// one, so compare them with <c>DOTNET_PROCESSOR_COUNT=1</c>.
/// </summary>
public class LinkBenchmarks
{
    private const int Frames = 8;

    private static readonly DesignedCode Design = DesignedCode.Preset("1/2");

    private readonly ByteCodec _codec = new(Design);
    private readonly SoftDecoder _bare = new(Design.Code, Design.Decoder);
    private readonly byte[] _content = new byte[new Framing(Design).Offset(Frames, 0) - 1];
    private float[] _llrs = [];

    [GlobalSetup]
    public void Setup()
    {
        new Random(1).NextBytes(_content);
        byte[] bits = new byte[_codec.CodeBits(_content.Length)];
        PackedBits.Unpack(_codec.Encode(_content), bits);
        _llrs = AwgnChannel.FromEbN0(1, Design.Code.Rate).Transmit(bits);
    }

    [Benchmark]
    public byte[] Encode() => _codec.Encode(_content);

    [Benchmark]
    public byte[] Decode() => _codec.Decode(_llrs);

    [Benchmark(Baseline = true)]
    public void DecodeBare()
    {
        byte[] information = new byte[Design.Code.InformationLength];
        for (int frame = 0, length = _llrs.Length / Frames; frame < Frames; frame++)
        {
            _bare.Decode(_llrs.AsSpan(frame * length, length), information);
        }
    }
}
