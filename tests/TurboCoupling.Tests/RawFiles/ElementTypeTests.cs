using System.Runtime.InteropServices;

namespace TurboCoupling.Tests;

public sealed class ElementTypeTests
{
    private static readonly byte[] Bits = Bit.Random(40);
    private static readonly float[] Llrs = AwgnChannel.FromEsN0(0).Transmit(Bits);

    [Fact]
    public void Another_type_is_named()
    {
        Doubt(Bits.Select(bit => (short)bit), RawFormat.Unpacked).Should().Contain("int16");
        Doubt(Bits.Select(bit => bit << 24), RawFormat.Packed).Should().Contain("int32");
        Doubt(Bits.Select(bit => (double)bit), RawFormat.F32).Should().Contain("float64");
        Doubt(Llrs.Select(llr => llr / 3.0), RawFormat.F32).Should().Contain("float64");
        Doubt(Bits.Select(bit => (byte)('0' + bit)), RawFormat.Packed).Should().Contain("text");
    }

    [Fact]
    public void The_right_type_raises_no_doubt()
    {
        Doubt(Bits, RawFormat.Unpacked).Should().BeNull();
        Doubt<byte>([1, .. new byte[319]], RawFormat.Unpacked).Should().BeNull();
        Doubt(Bits.Select(bit => (float)bit), RawFormat.F32).Should().BeNull();
        Doubt(Llrs.Select((llr, i) => i % 2 == 0 ? 0 : llr), RawFormat.F32).Should().BeNull();
    }

    private static string Doubt<T>(IEnumerable<T> values, RawFormat format)
        where T : struct => ElementType.Doubt(MemoryMarshal.AsBytes(values.ToArray().AsSpan()), format, frame: 40);
}
