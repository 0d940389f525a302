using System.Text.Json.Nodes;

namespace TurboCoupling.Cli;

/// <summary>Reads and joins the flat JSON objects that settings and results are.</summary>
internal static class JsonFields
{
    /// <exception cref="InvalidDataException">The field is missing or of another type.</exception>
    public static T Need<T>(this JsonObject fields, string name) =>
        fields[name] is JsonValue value && value.TryGetValue(out T? typed)
            ? typed
            : throw new InvalidDataException(
                $"The field '{name}' is {fields[name]?.ToJsonString() ?? "missing"}, which tcc does not write.");

    public static void Append(this JsonObject fields, JsonObject more)
    {
        foreach (var (name, value) in more)
        {
            fields[name] = value?.DeepClone();
        }
    }
}
