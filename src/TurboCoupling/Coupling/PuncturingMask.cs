namespace TurboCoupling;

/// <summary>
/// Periodic puncturing of the two parity streams: the parity of step i is sent if character i mod the period of its
/// stream's mask is 1. Information and tail bits are always sent. Immutable.
/// </summary>
/// <example><code>Ensemble.Pic(0.5).WithPuncturing(PuncturingMask.Parse("11000000"))</code></example>
public sealed record PuncturingMask
{
    /// <summary>The longest period.</summary>
    public const int MaxPeriod = 256;

    /// <summary>Makes a mask for each stream. Their periods may differ.</summary>
    /// <param name="upper">One period for the upper parity, in the characters 0 and 1.</param>
    /// <param name="lower">One period for the lower parity, if it is to differ.</param>
    /// <exception cref="ArgumentException">A mask is empty, too long or not binary, or no parity is sent.</exception>
    public PuncturingMask(string upper, string? lower = null)
    {
        Upper = RequirePeriod(upper, nameof(upper));
        Lower = RequirePeriod(lower ?? upper, nameof(lower));
        if (Rho == 0)
        {
            throw Require.Invalid(nameof(upper), $"The mask {this} sends no parity; it needs at least one 1.");
        }
    }

    /// <summary>One period for the upper parity.</summary>
    public string Upper { get; }

    /// <summary>One period for the lower parity.</summary>
    public string Lower { get; }

    /// <summary>ρ, the share of all parity bits that is sent.</summary>
    public double Rho => (Share(Upper) + Share(Lower)) / 2;

    /// <summary>Reads one mask for both streams, <c>1000</c>, or one for each, <c>10,01</c>.</summary>
    /// <param name="text">The masks. As in AFF3CT, one of all ones may come first, for the information.</param>
    /// <returns>The mask.</returns>
    /// <exception cref="ArgumentException">The text is no mask, or it punctures information.</exception>
    public static PuncturingMask Parse(string text)
    {
        ArgumentNullException.ThrowIfNull(text);
        return text.Split(',', StringSplitOptions.TrimEntries) switch
        {
            [var both] => new(both),
            [var upper, var lower] => new(upper, lower),
            [var information, var upper, var lower] => Share(RequirePeriod(information, nameof(text))) == 1
                ? new(upper, lower)
                : throw Require.Invalid(
                    nameof(text), $"The first of three masks is for the information and must be all ones: '{text}'."),
            _ => throw Require.Invalid(
                nameof(text), $"'{text}' has too many masks; give one, or one for each parity, such as 10,01."),
        };
    }

    /// <summary>The mask as <see cref="Parse"/> reads it.</summary>
    /// <returns>One period, or both with a comma between.</returns>
    public override string ToString() => Upper == Lower ? Upper : $"{Upper},{Lower}";

    /// <summary>The share of ones in one period.</summary>
    internal static double Share(string period) => (double)period.AsSpan().Count('1') / period.Length;

    private static string RequirePeriod(string period, string name)
    {
        ArgumentNullException.ThrowIfNull(period, name);
        Require.InRange(period.Length, 1, MaxPeriod, "The period of a puncturing mask", name);
        return period.AsSpan().ContainsAnyExcept('0', '1')
            ? throw Require.Invalid(name, $"A puncturing mask has only the digits 0 and 1, unlike '{period}'.")
            : period;
    }
}
