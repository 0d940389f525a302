using System.Text.Json.Nodes;

namespace TurboCoupling;

/// <summary>Reads and joins the flat JSON objects that settings and results are.</summary>
internal static class JsonFields
{
    /// <exception cref="InvalidDataException">The field is missing or of another type.</exception>
    public static T Need<T>(this JsonObject fields, string name) => fields.As<T>(name, fields[name]);

    /// <summary>A field that may be null or missing.</summary>
    public static T? Optional<T>(this JsonObject fields, string name)
        where T : struct => fields[name] is null ? null : fields.Need<T>(name);

    public static T NeedName<T>(this JsonObject fields, string name)
        where T : struct, Enum => EnumName.Parse<T>(fields.Need<string>(name));

    public static T[] NeedList<T>(this JsonObject fields, string name) =>
        [.. fields.Items(name).Select(item => fields.As<T>(name, item))];

    /// <summary>
    /// The items of a list. MATLAB writes a list of one item as that item alone, and <see cref="SavedJson"/> has turned
    /// an empty list into null.
    /// </summary>
    public static JsonNode?[] Items(this JsonObject fields, string name) => fields[name] switch
    {
        JsonArray items => [.. items],
        null => fields.ContainsKey(name) ? [] : throw Unexpected(fields, name),
        var only => [only],
    };

    public static JsonArray List(IEnumerable<int> items) => new([.. items.Select(item => (JsonNode)item)]);

    public static JsonObject Append(this JsonObject fields, JsonObject more)
    {
        foreach (var (name, value) in more)
        {
            fields[name] = value?.DeepClone();
        }

        return fields;
    }

    private static T As<T>(this JsonObject fields, string name, JsonNode? node) =>
        node is JsonValue value && value.TryGetValue(out T? typed) ? typed : throw Unexpected(fields, name);

    private static InvalidDataException Unexpected(JsonObject fields, string name) => BadData.Because(
        $"The field '{name}' is {fields[name]?.ToJsonString() ?? "missing"}, which tcc does not write.");
}
