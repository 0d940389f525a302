namespace TurboCoupling;

/// <summary>The masks that a <see cref="Climb"/> tries, the most promising first.</summary>
internal static class MaskSeeds
{
    private const int LongestWithManyDigits = 24, Variations = 8;

    /// <summary>
    /// Regular masks that send a share ρ of the parity, or just less; then those that send just more.
    /// </summary>
    public static IEnumerable<PuncturingMask> Near(double rho) =>
        from step in (int[])[0, -1, 1]
        from rare in (int[])[2, 1, 3, 4]
        let length = rho <= 0.5
            ? (int)Math.Ceiling((rare / rho) - 1e-9) + step
            : (int)Math.Min(Math.Floor((rare / (1 - rho)) + 1e-9), 1e6) - step
        where length > rare && length <= (rare > 2 ? LongestWithManyDigits : PuncturingMask.MaxPeriod)
        from period in Periods(rho <= 0.5 ? rare : length - rare, length).Take(step == 0 ? int.MaxValue : 2)
        select new PuncturingMask(period);

    /// <summary>Small changes to one of the two periods. Unequal periods meet a rate more closely.</summary>
    public static IEnumerable<PuncturingMask> Around(PuncturingMask mask)
    {
        static IEnumerable<string> Changes(string period) =>
            ((string[])[period + "0", period[..^1], period + "1"]).Concat(MaskShapes.Variations(period))
                .Where(changed => changed.Contains('1') && changed.Length <= PuncturingMask.MaxPeriod)
                .Select(MaskShapes.Canonical).Distinct().Take(Variations);

        return Changes(mask.Lower).Select(lower => new PuncturingMask(mask.Upper, lower))
            .Concat(Changes(mask.Upper).Select(upper => new PuncturingMask(upper, mask.Lower)));
    }

    // Two ones a few steps apart see the states that evenly spaced ones miss; which gap does so depends on the code.
    private static IEnumerable<string> Periods(int ones, int length) =>
        Enumerable.Range(0, ones == 2 ? Math.Min(3, length / 2) : 0)
            .Select(gap => $"1{new string('0', gap)}1".PadRight(length, '0'))
            .Concat(MaskShapes.Regular(ones, length))
            .Select(MaskShapes.Canonical)
            .Distinct();
}
