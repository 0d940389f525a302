using System.Text.Json;

namespace TurboCoupling;

/// <summary>How results spell the members of an enumeration: <c>ScPcc</c> is <c>sc-pcc</c>.</summary>
internal static class EnumName
{
    public static string Of(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    /// <summary>For people: <c>SC-PCC</c>.</summary>
    public static string InCapitals(Enum value) => Of(value).ToUpperInvariant();

    /// <exception cref="InvalidDataException">No member has the name.</exception>
    public static T Parse<T>(string name)
        where T : struct, Enum
    {
        T[] values = Enum.GetValues<T>();
        string[] names = Array.ConvertAll(values, value => Of(value));
        int index = Array.FindIndex(names, known => known.Equals(name, StringComparison.OrdinalIgnoreCase));
        return index >= 0
            ? values[index]
            : throw BadData.Because($"'{name}' is none of {string.Join(", ", names)}.", "Is it from a later release?");
    }
}
