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

    /// <summary>A field that may be null or missing.</summary>
    public static T? Optional<T>(this JsonObject fields, string name)
        where T : struct => fields[name] is null ? null : fields.Need<T>(name);

    public static void Append(this JsonObject fields, JsonObject more)
    {
        foreach (var (name, value) in more)
        {
            fields[name] = value?.DeepClone();
        }
    }
}
