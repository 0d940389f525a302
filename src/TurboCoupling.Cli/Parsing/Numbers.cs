using System.Globalization;

namespace TurboCoupling.Cli;

/// <summary>
/// Reads numbers, sweeps and durations as users type them. Bad text is a <see cref="FormatException"/>.
/// </summary>
internal static class Numbers
{
    // A choice: more than a table or figure can use, and few enough to refuse a mistyped step at once.
    private const int MaxSweep = 10_000;

    /// <summary><c>0.125</c>, <c>1/8</c> or <c>1.25e-1</c>.</summary>
    public static double Parse(string text)
    {
        double value = text.Split('/') switch
        {
            [var number] => DecimalOrNaN(number),
            [var numerator, var denominator] => DecimalOrNaN(numerator) / DecimalOrNaN(denominator),
            _ => double.NaN,
        };
        if (double.IsFinite(value))
        {
            return WithoutNegativeZero(value);
        }

        throw text.Split(',') is [var whole, var fraction] && IsDigits(whole.TrimStart('-')) && IsDigits(fraction)
            ? DecimalComma(text)
            : new FormatException($"'{text}' is not a finite number; write one as 0.125, 1/8 or 1.25e-1.");
    }

    /// <summary><c>100000</c> or <c>1e5</c>.</summary>
    public static long ParseInteger(string text)
    {
        if (long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out long exact))
        {
            return exact;
        }

        double value = DecimalOrNaN(text);
        return double.IsInteger(value) && Math.Abs(value) < long.MaxValue
            ? (long)value
            : throw new FormatException($"'{text}' is not a whole number below 2^63; write one as 100000 or 1e5.");
    }

    public static int ParseInt32(string text) => ToInt32(ParseInteger(text));

    public static int ToInt32(double value) => value switch
    {
        _ when !double.IsInteger(value) => throw new FormatException($"{value} is not a whole number."),
        >= -int.MaxValue and <= int.MaxValue => (int)value,
        _ => throw new FormatException($"{value} is too large; no size may exceed {int.MaxValue}."),
    };

    /// <summary>Numbers and <c>start:step:stop</c> ranges, with commas between. Repeats are dropped.</summary>
    public static double[] ParseSweep(string text)
    {
        double[] values = [.. text.Split(',').SelectMany(ParseRange).Take(MaxSweep + 1)];
        return values.Length <= MaxSweep
            ? [.. values.Distinct()]
            : throw new FormatException($"'{text}' has more than {MaxSweep} values.");
    }

    /// <summary>
    /// A sweep of values from 0 to 1. There "0,125" cannot mean the values 0 and 125, so a 0 before a comma and digits
    /// is reported as a decimal comma.
    /// </summary>
    public static double[] ParseRatioSweep(string text)
    {
        string[] items = text.Split(',');
        for (int i = 1; i < items.Length; i++)
        {
            if (items[i - 1].Split(':')[^1] == "0" && IsDigits(items[i].Split(':')[0]))
            {
                throw DecimalComma(text);
            }
        }

        return ParseSweep(text);
    }

    /// <summary>
    /// Seconds, or a number followed by <c>ms</c>, <c>s</c>, <c>m</c>, <c>min</c>, <c>h</c> or <c>d</c>.
    /// </summary>
    public static TimeSpan ParseDuration(string text)
    {
        // About 30 years, which keeps the value far within the range of a TimeSpan.
        const double MaxSeconds = 1e9;
        string number = text.TrimEnd(['m', 's', 'i', 'n', 'h', 'd']);
        double seconds = DecimalOrNaN(number) * text[number.Length..] switch
        {
            "ms" => 0.001,
            "" or "s" => 1,
            "m" or "min" => 60,
            "h" => 3600,
            "d" => 86_400,
            _ => double.NaN,
        };
        return seconds is > 0 and <= MaxSeconds
            ? TimeSpan.FromSeconds(seconds)
            : throw new FormatException($"'{text}' is not a time above 0; write one as 30, 0.5s, 10m or 2h.");
    }

    /// <summary>A decimal number, whose minus sign may be the U+2212 pasted from a paper; otherwise NaN.</summary>
    public static double DecimalOrNaN(string text) =>
        double.TryParse(text.Replace('−', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : double.NaN;

    private static IEnumerable<double> ParseRange(string text)
    {
        double[] parts = Array.ConvertAll(text.Split(':'), Parse);
        if (parts.Length == 1)
        {
            return parts;
        }

        if (parts is not [var start, var step, var stop] || !StepLeadsToStop(start, step, stop))
        {
            throw new FormatException(
                $"'{text}' is not a sweep; write start:step:stop, with a step that leads to the stop.");
        }

        // Decimal steps are not exact in binary. The 1e-9 keeps a stop that the quotient misses by a rounding error,
        // and rounding to 13 decimals makes 0.1 + 2 × 0.1 the same point as a typed 0.3.
        int steps = (int)Math.Min(Math.Floor(((stop - start) / step) + 1e-9), MaxSweep);
        return Enumerable.Range(0, steps + 1)
            .Select(i => i == 0 ? start : WithoutNegativeZero(Math.Round(start + (i * step), 13)));
    }

    // The step must point towards the stop. One of more than twice the distance is refused too: it is more likely
    // start:stop:step, typed in the wrong order, than a sweep of one point.
    private static bool StepLeadsToStop(double start, double step, double stop) =>
        step != 0 && (stop == start || (stop - start) / step >= 0.5);

    // In IEEE 754, −0 + 0 is +0, and every other value stays as it is. −0 would be printed as "-0".
    private static double WithoutNegativeZero(double value) => value + 0.0;

    private static bool IsDigits(string text) => text.Length > 0 && text.All(char.IsAsciiDigit);

    private static FormatException DecimalComma(string text) => new(
        $"'{text}' seems to have a decimal comma; write {text.Replace(',', '.')}. "
        + "A comma separates the values of a sweep.");
}
