using System.Numerics;

namespace TurboCoupling;

/// <summary>A Gray-mapped constellation of 3GPP TS 36.211, section 7.1, with a mean energy of 1. Immutable.</summary>
/// <remarks>
/// <see cref="RadioChannel"/> maps and demaps by itself. <see cref="Map"/> and <see cref="Demap"/> are for your own
/// channel or receiver, and interleave nothing.
/// </remarks>
public sealed class Modulation
{
    // The largest value or gain, in standard deviations of the noise. A distance from a level is then at most 15 times
    // that, and its square still fits a float.
    private const double Farthest = 1e17;

    private readonly string _title;

    private Modulation(string name, string title, int bitsPerSymbol)
    {
        (Name, _title, BitsPerSymbol) = (name, title, bitsPerSymbol);
        LevelEnergy = Axes * ((1 << (2 * BitsPerAxis)) - 1) / 3;
    }

    /// <summary>One bit a symbol.</summary>
    public static Modulation Bpsk { get; } = new("bpsk", "BPSK", 1);

    /// <summary>Two bits a symbol.</summary>
    public static Modulation Qpsk { get; } = new("qpsk", "QPSK", 2);

    /// <summary>Four bits a symbol.</summary>
    public static Modulation Qam16 { get; } = new("16qam", "16-QAM", 4);

    /// <summary>Six bits a symbol.</summary>
    public static Modulation Qam64 { get; } = new("64qam", "64-QAM", 6);

    /// <summary>Eight bits a symbol.</summary>
    public static Modulation Qam256 { get; } = new("256qam", "256-QAM", 8);

    /// <summary>All of them, the smallest first.</summary>
    public static IReadOnlyList<Modulation> All { get; } = [Bpsk, Qpsk, Qam16, Qam64, Qam256];

    /// <summary>How options and results spell it, such as <c>16qam</c>.</summary>
    public string Name { get; }

    /// <summary>Qm.</summary>
    public int BitsPerSymbol { get; }

    /// <summary>The real values that carry a symbol.</summary>
    internal int Axes => Math.Min(2, BitsPerSymbol);

    internal int BitsPerAxis => BitsPerSymbol / Axes;

    internal int SymbolsPerChunk => Pam.Chunk / Axes;

    /// <summary>The mean energy of a symbol whose levels are ±1, ±3, …</summary>
    private int LevelEnergy { get; }

    /// <summary>The direction of the first axis: the standard's BPSK lies on the diagonal.</summary>
    private Complex Direction => Axes == 1 ? new Complex(1, 1) / Math.Sqrt(2) : Complex.One;

    /// <summary>Finds a modulation by its <see cref="Name"/>, in either case and with or without a hyphen.</summary>
    /// <param name="text">The name.</param>
    /// <returns>The modulation.</returns>
    /// <exception cref="FormatException">There is none of that name.</exception>
    public static Modulation Parse(string text) =>
        All.FirstOrDefault(one => new[] { one.Name, one._title }.Contains(text, StringComparer.OrdinalIgnoreCase))
            ?? throw new FormatException(
                $"'{text}' is no modulation; choose {string.Join(", ", All.Select(one => one.Name))}.");

    /// <summary>Maps bits to symbols.</summary>
    /// <param name="bits"><see cref="BitsPerSymbol"/> bits for each symbol, one to a byte.</param>
    /// <param name="symbols">Receives the symbols.</param>
    /// <exception cref="ArgumentException">The lengths do not agree, or a value is not 0 or 1.</exception>
    public void Map(ReadOnlySpan<byte> bits, Span<Complex> symbols)
    {
        Require.Length(bits.Length, (long)symbols.Length * BitsPerSymbol, "bits", nameof(bits));
        Bit.RequireBits(bits);
        Span<float> levels = stackalloc float[Pam.Chunk];
        Complex unit = Direction / Math.Sqrt(LevelEnergy);
        for (int first = 0; first < symbols.Length; first += SymbolsPerChunk)
        {
            int count = Math.Min(SymbolsPerChunk, symbols.Length - first);
            Pam.Map(bits[(first * BitsPerSymbol)..], padding: 0, PlainOrder(count), count * Axes, levels);
            for (int i = 0; i < count; i++)
            {
                symbols[first + i] = unit * new Complex(levels[i], Axes == 1 ? 0 : levels[count + i]);
            }
        }
    }

    /// <summary>Finds the exact LLRs of symbols x that were received as h·x + n, with circular Gaussian n.</summary>
    /// <param name="received">The values received.</param>
    /// <param name="noiseDensity">N0 = E|n|², which is 1 over Es/N0.</param>
    /// <param name="llrs">Receives <see cref="BitsPerSymbol"/> LLRs for each symbol; positive means 0.</param>
    /// <param name="gains">Each symbol's h; by default 1.</param>
    /// <exception cref="ArgumentException">The lengths do not agree, or a value is out of range.</exception>
    public void Demap(
        ReadOnlySpan<Complex> received, double noiseDensity, Span<float> llrs, ReadOnlySpan<Complex> gains = default)
    {
        Require.Length(llrs.Length, (long)received.Length * BitsPerSymbol, "LLRs", nameof(llrs));
        Require.Length(gains.Length, gains.IsEmpty ? 0 : received.Length, "gains", nameof(gains));
        double scale = Math.Sqrt(2 / Require.InRange(noiseDensity, 1e-30, 1e30, "The noise density"));
        Span<float> values = stackalloc float[Pam.Chunk], steps = stackalloc float[Pam.Chunk];
        (Complex direction, double unit) = (Direction, scale / Math.Sqrt(LevelEnergy));
        for (int first = 0; first < received.Length; first += SymbolsPerChunk)
        {
            int count = Math.Min(SymbolsPerChunk, received.Length - first);
            for (int i = 0; i < count; i++)
            {
                // The phase of h is turned back, and the value is scaled so that its noise has a variance of 1 on each
                // axis. That leaves a real gain, the step, times a level.
                Complex gain = gains.IsEmpty ? direction : direction * gains[first + i];
                double size = gain.Magnitude, step = size * unit;
                Complex value = size == 0 ? 0 : received[first + i] * Complex.Conjugate(gain / size) * scale;
                if (!(Math.Abs(value.Real) + Math.Abs(value.Imaginary) + step < Farthest))
                {
                    throw Require.Invalid(
                        nameof(received), $"Symbol {first + i} or its gain is not finite, or too far above the noise.");
                }

                // The values of the second axis follow those of the first. BPSK has only one, so there the real part
                // overwrites the imaginary one.
                int last = i + (count * (Axes - 1));
                (values[last], values[i]) = ((float)value.Imaginary, (float)value.Real);
                steps[last] = steps[i] = (float)step;
            }

            Pam.Demap(values, steps, PlainOrder(count), count * Axes, llrs[(first * BitsPerSymbol)..]);
        }
    }

    /// <summary>Names the modulation for people.</summary>
    /// <returns>Such as <c>16-QAM</c>.</returns>
    public override string ToString() => _title;

    internal long SymbolsFor(long bits) => (bits + BitsPerSymbol - 1) / BitsPerSymbol;

    /// <summary>The amplitude of level 1, in standard deviations of the noise on its axis.</summary>
    internal double GainAt(double esN0Db) => Math.Sqrt(2 * Math.Pow(10, esN0Db / 10) / LevelEnergy);

    private int[] PlainOrder(int symbols) => SymbolOrder.For(symbols * BitsPerSymbol, this, interleaved: false);
}
