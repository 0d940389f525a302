using System.Numerics;

namespace TurboCoupling.Tests;

[Trait("Category", "Simd")]
public class ModulationTests
{
    // Rows of tables 7.1.1-1 to 7.1.5-1.
    [Theory]
    [InlineData("1", -1, -1, 2)]
    [InlineData("01", 1, -1, 2)]
    [InlineData("0001", 1, 3, 10)]
    [InlineData("1110", -3, -1, 10)]
    [InlineData("000000", 3, 3, 42)]
    [InlineData("001011", 7, 1, 42)]
    [InlineData("00000000", 5, 5, 170)]
    [InlineData("11111111", -15, -15, 170)]
    public void Symbols_are_those_of_the_standard(string bits, int i, int q, int energy)
    {
        var symbol = new Complex[1];

        Modulation.All.Single(one => one.BitsPerSymbol == bits.Length)
            .Map([.. bits.Select(b => (byte)(b & 1))], symbol);

        (symbol[0] - (new Complex(i, q) / Math.Sqrt(energy))).Magnitude.Should().BeLessThan(1e-12);
    }

    [Theory]
    [MemberData(nameof(PlainModem.Names), MemberType = typeof(PlainModem))]
    public void Llrs_are_exact_however_weak_or_strong_the_signal(string name)
    {
        var (modulation, random) = (Modulation.Parse(name), new Random(1));
        int size = modulation.BitsPerSymbol, count = modulation.SymbolsPerChunk + 3;
        byte[] bits = Bit.Random(count * size);
        var symbols = new Complex[count];
        float[] llrs = new float[bits.Length];
        Complex Draw() => Complex.FromPolarCoordinates(2 * random.NextDouble(), Math.Tau * random.NextDouble());

        modulation.Map(bits, symbols);

        symbols.Zip(bits.Chunk(size), (symbol, own) => (symbol - PlainModem.Map(own)).Magnitude).Max()
            .Should().BeLessThan(1e-12);
        foreach (double db in new[] { -30, 0, 12, 25, 60 })
        {
            double density = Math.Pow(10, -db / 10);
            Complex[] gains = [0, .. symbols.Skip(1).Select(_ => Draw())];
            Complex[] received = [.. symbols.Zip(gains, (x, h) => (h * x) + (Draw() * Math.Sqrt(density)))];
            modulation.Demap(received, density, llrs, gains);
            llrs.ShouldBe(received.Zip(gains).SelectMany(y => PlainModem.Demap(y.First, y.Second, density, size)), db);
        }
    }

    [Fact]
    public void Bad_arguments_are_named()
    {
        Modulation qam = Modulation.Parse("16-qam");

        qam.Invoking(it => it.Map(new byte[5], new Complex[1]))
            .Should().Throw<ArgumentException>().WithMessage("*4 bits*");
        qam.Invoking(it => it.Demap([1], 0, new float[4])).Should().Throw<ArgumentException>().WithMessage("*density*");
        qam.Invoking(it => it.Demap([double.NaN], 1, new float[4])).Should().Throw<ArgumentException>()
            .WithMessage("Symbol 0*");
        FluentActions.Invoking(() => Modulation.Parse("8psk"))
            .Should().Throw<FormatException>().WithMessage("*256qam*");
    }
}
