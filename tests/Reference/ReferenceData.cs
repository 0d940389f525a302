using System.Globalization;

namespace TurboCoupling.Tests;

/// <summary>Reads the tables of expected values in this folder.</summary>
internal static class ReferenceData
{
    public static List<Dictionary<string, string>> Rows(string file)
    {
        var lines = File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "Reference", file));
        var names = lines[0].Split(',');
        return [.. lines.Skip(1).Select(line => names.Zip(line.Split(',')).ToDictionary())];
    }

    /// <summary>Reads a decimal number or a fraction.</summary>
    public static double Number(string text) =>
        text.Split('/').Select(part => double.Parse(part, CultureInfo.InvariantCulture)).Aggregate((a, b) => a / b);

    public static byte[] Bits(string digits) => [.. digits.Select(digit => (byte)(digit - '0'))];
}
