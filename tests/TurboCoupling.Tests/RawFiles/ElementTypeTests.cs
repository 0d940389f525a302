using System.Runtime.InteropServices;

namespace TurboCoupling.Tests;

public sealed class ElementTypeTests
{
    private static readonly byte[] Bits = Bit.Random(40);
    private static readonly float[] Llrs = AwgnChannel.FromEsN0(0).Transmit(Bits);

    [Fact]
    public void Another_type_is_named()
    {
        Warning(Bits.Select(bit => (short)bit), RawFormat.Unpacked).Should().Contain("int16");
        Warning(Bits.Select(bit => bit << 24), RawFormat.Packed).Should().Contain("int32");
        Warning(Bits.Select(bit => (double)bit), RawFormat.F32).Should().Contain("float64");
        Warning(Llrs.Select(llr => llr / 3.0), RawFormat.F32).Should().Contain("float64");
        Warning(Bits.Select(bit => (byte)('0' + bit)), RawFormat.Packed).Should().Contain("text");
    }

    [Fact]
    public void The_right_type_gets_no_warning()
    {
        Warning(Bits, RawFormat.Unpacked).Should().BeNull();
        Warning<byte>([1, .. new byte[319]], RawFormat.Unpacked).Should().BeNull();
        Warning(Bits.Select(bit => (float)bit), RawFormat.F32).Should().BeNull();
        Warning(Llrs.Select((llr, i) => i % 2 == 0 ? 0 : llr), RawFormat.F32).Should().BeNull();
    }

    private static string Warning<T>(IEnumerable<T> values, RawFormat format)
        where T : struct => ElementType.Warning(MemoryMarshal.AsBytes(values.ToArray().AsSpan()), format, frame: 40);
}
