using System.Text.Json;

namespace TurboCoupling.Cli;

/// <summary>
/// How members of an enumeration are spelled in options and results: <c>MaxLog</c> is <c>max-log</c>.
/// </summary>
internal static class Words
{
    public static string Of(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static T Parse<T>(string text)
        where T : struct, Enum
    {
        T[] values = Enum.GetValues<T>();
        string[] words = Array.ConvertAll(values, value => Of(value));
        int index = Array.FindIndex(words, word => word.Equals(text, StringComparison.OrdinalIgnoreCase));
        string choices = $"{string.Join(", ", words[..^1])} or {words[^1]}";
        return index >= 0 ? values[index] : throw new FormatException($"'{text}' is not allowed; choose {choices}.");
    }
}
