namespace TurboCoupling;

/// <summary>What a frame loses on average.</summary>
/// <param name="Bits">Information bits.</param>
/// <param name="Failures">Separate failures, taken to be independent: a frame has none with chance exp(−this).</param>
/// <param name="WordSize">The mean information weight of the words that the lost bits belong to.</param>
internal readonly record struct Losses(double Bits, double Failures, double WordSize)
{
    // For few failures, 1 − exp(−x) would lose its digits to rounding, and is x anyway.
    public double Fer => Failures < 1e-6 ? Failures : 1 - Math.Exp(-Failures);

    /// <summary>The losses from two independent causes. The word size is that of the greater cause.</summary>
    public Losses Plus(Losses other) => new(
        Bits + other.Bits, Failures + other.Failures, (other.Bits > Bits ? other : this).WordSize);
}
