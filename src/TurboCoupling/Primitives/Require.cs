using System.Numerics;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>Argument checks whose messages quote the value and say what is allowed, in every culture.</summary>
internal static class Require
{
    /// <summary>Returns <paramref name="value"/> if it lies in the closed range; NaN never does.</summary>
    public static T InRange<T>(
        T value, T min, T max, string what, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : INumber<T> =>
        value >= min && value <= max
            ? value
            : throw OutOfRange(name, $"{what} must be from {min} to {max}, not {value}.");

    /// <summary>The items, of which neither the list nor any may be null.</summary>
    public static T[] Items<T>(IEnumerable<T> items, [CallerArgumentExpression(nameof(items))] string name = "")
    {
        T[] all = [.. items ?? throw new ArgumentNullException(name)];
        return Array.FindIndex(all, item => item is null) is >= 0 and int index
            ? throw Invalid(name, $"Item {index} is null.")
            : all;
    }

    public static void Length(int actual, long expected, string what, string name)
    {
        if (actual != expected)
        {
            throw Invalid(name, $"Expected {expected} {what}, but got {actual}.");
        }
    }

    public static void Room(int actual, long needed, string name)
    {
        if (actual < needed)
        {
            throw Invalid(name, $"The buffer holds {actual} values, but {needed} are needed.");
        }
    }

    /// <summary>Refuses an output that would overwrite input still to be read.</summary>
    public static void Apart(ReadOnlySpan<byte> input, ReadOnlySpan<byte> output, string name)
    {
        if (input.Overlaps(output))
        {
            throw Invalid(name, $"The {name} must not overlap the input.");
        }
    }

    public static ArgumentOutOfRangeException OutOfRange(string name, FormattableString message) =>
        new(name, Invariant(message));

    public static ArgumentException Invalid(string name, FormattableString message) => new(Invariant(message), name);
}
