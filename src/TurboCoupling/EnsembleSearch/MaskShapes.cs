namespace TurboCoupling;

/// <summary>Makes and varies one period of a puncturing mask, in the characters 0 and 1.</summary>
internal static class MaskShapes
{
    // The longest run of the rarer digit in a regular period, and the longest period that Near gives more than two of
    // them. Both are choices that keep the seeds of a search few.
    private const int LongestBurst = 4, LongestWithManyDigits = 24;

    // With more of the rarer digit than this, there are too many ways to move one.
    private const int FewDigits = 4;

    /// <summary>
    /// The shortest period that repeats to the same mask, turned so that it sorts last. Where a period starts makes no
    /// difference to a threshold.
    /// </summary>
    public static string Canonical(string period)
    {
        string twice = period + period;
        int length = twice.IndexOf(period, 1, StringComparison.Ordinal), best = 0;
        for (int start = 1; start < length; start++)
        {
            best = string.CompareOrdinal(twice, start, twice, best, length) > 0 ? start : best;
        }

        return twice.Substring(best, length);
    }

    /// <summary>How often the rarer digit stands in a period.</summary>
    public static int Rarer(int ones, int length) => Math.Min(ones, length - ones);

    /// <inheritdoc cref="Rarer(int, int)"/>
    public static int Rarer(string period) => Rarer(period.AsSpan().Count('1'), period.Length);

    /// <summary>
    /// Regular periods with so many ones: the rarer digit spread evenly, first alone and then in bursts. The last
    /// period is the even one with a digit moved by a step, since even spacing often makes a mask blind.
    /// </summary>
    public static IEnumerable<string> Regular(int ones, int length)
    {
        int count = Rarer(ones, length);
        (char rare, char common) = count == ones ? ('1', '0') : ('0', '1');
        string InBursts(int burst)
        {
            char[] digits = [.. Enumerable.Repeat(common, length)];
            for (int placed = 0; placed < count; placed++)
            {
                digits[((placed - (placed % burst)) * length / count) + (placed % burst)] = rare;
            }

            return new string(digits);
        }

        string even = InBursts(1);
        return [even, .. Enumerable.Range(2, LongestBurst - 1).Select(InBursts), Swap(even, 0, 1 % length)];
    }

    /// <summary>
    /// Regular periods that send a share ρ of the parity, or just less. Two shapes of each period that is a digit
    /// longer or shorter follow. They are for a search that can meet its rate with any ρ.
    /// </summary>
    public static IEnumerable<string> Near(double rho)
    {
        // A step of 1 changes the length by a digit so that less parity is sent, and −1 so that more is.
        foreach (int step in (int[])[0, -1, 1])
        {
            foreach (int rare in (int[])[2, 1, 3, 4])
            {
                int length = rho <= 0.5
                    ? (int)Math.Ceiling((rare / rho) - 1e-9) + step
                    : (int)Math.Min(Math.Floor((rare / (1 - rho)) + 1e-9), 1e6) - step;
                if (length <= rare || length > (rare > 2 ? LongestWithManyDigits : PuncturingMask.MaxPeriod))
                {
                    continue;
                }

                int ones = rho <= 0.5 ? rare : length - rare;
                IEnumerable<string> shapes = (ones == 2 ? Pairs(length) : []).Concat(Regular(ones, length));
                foreach (string period in shapes.Select(Canonical).Distinct().Take(step == 0 ? int.MaxValue : 2))
                {
                    yield return period;
                }
            }
        }
    }

    /// <summary>Every <see cref="Canonical"/> period with so many ones. The length must be small.</summary>
    public static IEnumerable<string> All(int ones, int length) =>
        Enumerable.Range(0, 1 << length)
            .Where(digits => int.PopCount(digits) == ones)
            .Select(digits => Canonical(Convert.ToString(digits, 2).PadLeft(length, '0')))
            .Distinct();

    /// <summary>The periods that one small change makes of this one, the most promising first.</summary>
    public static IEnumerable<string> Variations(string period)
    {
        int length = period.Length, ones = period.AsSpan().Count('1'), count = Rarer(ones, length);
        char rare = count == ones ? '1' : '0';
        int[] steps = [.. Enumerable.Range(0, length)];
        int[] edges = [.. steps.Where(i => period[i] != period[(i + 1) % length])];
        IEnumerable<string> shifted = edges.Select(i => Swap(period, i, (i + 1) % length));
        IEnumerable<string> resized =
            from i in edges.DefaultIfEmpty()
            from changed in (string[])[period.Remove(i, 1), period.Insert(i, "0"), period.Insert(i, "1")]
            select changed;

        // A long period must change by more than a digit to get anywhere.
        string run = new(rare == '1' ? '0' : '1', 1 + (length / 16));
        int gap = period.IndexOf(run, StringComparison.Ordinal);
        string[] stretched = gap < 0 ? [] : [period.Remove(gap, run.Length), period.Insert(gap, run)];
        IEnumerable<string> moved =
            from distance in steps
            from i in steps
            where count <= FewDigits && period[i] == rare
            select Swap(period, i, (i + distance) % length);
        IEnumerable<string> doubled = shifted.Select(half => period + half);
        return stretched.Concat(shifted).Concat(resized).Concat(moved).Concat(doubled)
            .Where(changed => changed.Length is > 0 and <= PuncturingMask.MaxPeriod);
    }

    // Two ones a few steps apart see the states that evenly spaced ones miss; which gap does so depends on the code.
    private static IEnumerable<string> Pairs(int length) =>
        Enumerable.Range(0, Math.Min(3, length / 2)).Select(gap => $"1{new string('0', gap)}1".PadRight(length, '0'));

    private static string Swap(string period, int i, int j)
    {
        char[] digits = period.ToCharArray();
        (digits[i], digits[j]) = (digits[j], digits[i]);
        return new string(digits);
    }
}
