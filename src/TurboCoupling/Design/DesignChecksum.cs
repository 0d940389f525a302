using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace TurboCoupling;

/// <summary>
/// The checksum of a design file. It covers values and not their spelling, so it survives a program that indents,
/// reorders or escapes the JSON in its own way, or keeps only 15 digits of a number.
/// </summary>
internal static class DesignChecksum
{
    private static readonly string[] Covered =
    [
        "ensemble", "code", "lowerCode", "memory", "lambda", "rho", "shorten", "split", "termination", "repeat",
        "puncture", "blockLength", "blockInformation", "tails", "chainLength", "padding", "window", "bytesPerNumber",
        "upperInputs", "lowerInputs", "inherited", "sentChecks",
    ];

    /// <param name="fields">Parsed JSON, in which any number can be read as a double.</param>
    public static string Of(JsonObject fields)
    {
        string[] names = fields["ensemble"]?.ToString() == EnumName.Of(Scheme.HscBcc) ? [.. Covered, "delay"] : Covered;
        string lines = string.Concat(names.Select(name => $"{name}={Spell(fields[name])}\n"));
        return Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(lines)));
    }

    private static string? Spell(JsonNode? node) => node switch
    {
        JsonArray items => string.Join(',', items.Select(Spell)),
        JsonValue value when value.GetValueKind() == JsonValueKind.Number && value.TryGetValue(out double number) =>
            number.ToString("F9", CultureInfo.InvariantCulture),
        _ => node?.ToString(),
    };
}
