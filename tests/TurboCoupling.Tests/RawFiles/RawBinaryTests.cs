namespace TurboCoupling.Tests;

public sealed class RawBinaryTests
{
    private static readonly string NumPyFolder = Path.Combine(AppContext.BaseDirectory, "Formats", "Fixtures", "numpy");

    /// <summary>Each holds the bits 0 1 1 0 0 0, as NumPy 1.24 saved them.</summary>
    public static TheoryData<string> NumPyBitFiles =>
        [.. Directory.GetFiles(NumPyFolder, "bits-*").Select(Path.GetFileName)];

    [Theory]
    [MemberData(nameof(NumPyBitFiles))]
    public void Arrays_saved_by_numpy_are_read(string name) =>
        RawReader.ReadBits(NumPy(name), RawFormat.Npy, frameLength: 3).Should().Equal(0, 1, 1, 0, 0, 0);

    [Fact]
    public void Arrays_are_written_as_numpy_writes_them()
    {
        Write(file => RawWriter.WriteBits(file, RawFormat.Npy, [0, 1, 1, 0, 0, 0]))
            .Should().Equal(NumPy("bits-uint8.npy").ToArray());
        Write(file => RawWriter.WriteLlrs(file, RawFormat.Npy, [1.5f, float.NegativeInfinity, -2]))
            .Should().Equal(NumPy("llrs-float32.npy").ToArray());
    }

    [Fact]
    public void Damaged_arrays_are_refused_or_read_but_never_crash()
    {
        byte[] file = NumPy("bits-fortran-order.npy").ToArray();
        var rng = new Rng(1);
        int refused = 0;
        for (int trial = 0; trial < 3000; trial++)
        {
            byte[] damaged = file[..(trial < file.Length ? trial : file.Length)];
            if (trial >= file.Length)
            {
                damaged[rng.NextBelow(80)] = (byte)(trial % 2 == 0 ? '0' + rng.NextBelow(10) : rng.NextBelow(256));
            }

            Exception error = Record.Exception(() => RawReader.ReadBits(new MemoryStream(damaged), RawFormat.Npy));
            error?.Should().BeOfType<InvalidDataException>();
            refused += error is null ? 0 : 1;
        }

        refused.Should().BeGreaterThan(file.Length);
    }

    [Theory]
    [InlineData(RawFormat.Text)]
    [InlineData(RawFormat.Npy)]
    [InlineData(RawFormat.F32)]
    [InlineData(RawFormat.Unpacked)]
    public void Bits_and_erasures_come_back(RawFormat format)
    {
        foreach (double epsilon in (double[])[0, 0.3, 1])
        {
            byte[] bits = new ErasureChannel(epsilon).Transmit(Bit.Random(99));
            byte[] file = Write(stream => RawWriter.WriteBits(stream, format, bits));

            RawReader.ReadReceived(new MemoryStream(file), format, frameLength: 33).Bits.ToArray().Should().Equal(bits);
        }
    }

    [Theory]
    [InlineData(RawFormat.Text)]
    [InlineData(RawFormat.Npy)]
    [InlineData(RawFormat.F32)]
    public void Llrs_come_back_exactly(RawFormat format)
    {
        float[] llrs =
            [.. AwgnChannel.FromEsN0(0).Transmit(Bit.Random(99)), float.NegativeInfinity, float.MaxValue, 1e-30f];
        byte[] file = Write(stream => RawWriter.WriteLlrs(stream, format, llrs, LlrSign.PositiveIsOne));

        RawReader.ReadReceived(new MemoryStream(file), format, null, LlrSign.PositiveIsOne)
            .Llrs.ToArray().Should().Equal(llrs);
    }

    [Fact]
    public void Packed_frames_run_on_and_only_the_last_byte_is_padded()
    {
        byte[] bits = ReferenceData.Bits("1000000011" + "0000000101");

        Write(file => RawWriter.WriteBits(file, RawFormat.Packed, bits)).Should().Equal(0x80, 0xC0, 0x50);
        RawReader.ReadBits(new MemoryStream([0x80, 0xC0, 0x50]), RawFormat.Packed, frameLength: 10)
            .Should().Equal(bits);
    }

    [Theory]
    [InlineData(new byte[] { 0x80 }, "Expected 10 bits (2 bytes)*found 1 bytes*")]
    [InlineData(new byte[] { 0x80, 0xC1 }, "*last 6 bits*would be lost*")]
    [InlineData(new byte[] { 1, 0, 0, 0, 0, 0, 0, 0, 1, 1 }, "*one to a byte*.u8*")]
    public void Packed_files_that_do_not_fit_are_refused(byte[] file, string message) =>
        FluentActions.Invoking(() => RawReader.ReadBits(new MemoryStream(file), RawFormat.Packed, frameLength: 10))
            .Should().Throw<InvalidDataException>().WithMessage(message);

    private static MemoryStream NumPy(string name) => new(File.ReadAllBytes(Path.Combine(NumPyFolder, name)));

    private static byte[] Write(Action<Stream> write)
    {
        var file = new MemoryStream();
        write(file);
        return file.ToArray();
    }
}
