using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace TurboCoupling;

/// <summary>Reads JSON as people edit it, and as other programs write it back.</summary>
internal static class SavedJson
{
    private static readonly JsonDocumentOptions Lenient = new()
    {
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
        AllowDuplicateProperties = false,
    };

    /// <summary>The value, with integers spelt as such, and null for an empty list.</summary>
    /// <param name="text">The JSON.</param>
    /// <param name="kind">What kind of file the messages say was expected.</param>
    public static JsonNode? Parse(string text, string kind)
    {
        try
        {
            JsonNode? parsed = JsonNode.Parse(text, documentOptions: Lenient);

            // Strings are decoded lazily. Doing it now finds a broken one while the file can be named.
            _ = parsed?.ToJsonString();
            return parsed is JsonObject ? Plain(parsed) : parsed;
        }
        catch (JsonException error)
        {
            string fault = error.LineNumber is null && FindRepeat(text) is var (name, line)
                ? Invariant($"line {line} repeats the field '{name}'")
                : Invariant($"it breaks at line {(error.LineNumber ?? 0) + 1}");
            throw new InvalidDataException($"This is not the JSON of a tcc {kind}; {fault}.", error);
        }
        catch (InvalidOperationException error)
        {
            throw new InvalidDataException($"This is not the JSON of a tcc {kind}; a string is not Unicode.", error);
        }
    }

    /// <summary>Whether the text is right as far as it goes, but does not end.</summary>
    public static bool IsTruncated(string text)
    {
        Utf8JsonReader reader = Reader(Encoding.UTF8.GetBytes(text.TrimEnd()));
        try
        {
            while (reader.Read())
            {
            }

            return reader.CurrentDepth > 0 || reader.TokenType != JsonTokenType.EndObject;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    // A program that holds every number as a double writes 100 back as 100.0, and MATLAB writes null back as [].
    private static JsonNode? Plain(JsonNode? node) => node switch
    {
        JsonObject fields => new JsonObject(fields.Select(field => KeyValuePair.Create(field.Key, Plain(field.Value)))),
        JsonArray items => items.Count == 0 ? null : new JsonArray([.. items.Select(Plain)]),
        JsonValue value when !value.TryGetValue(out long _) && value.TryGetValue(out decimal number)
            && decimal.IsInteger(number) && (number != 0 || value.GetValue<double>() == 0) =>
            JsonNode.Parse(Invariant($"{number:F0}")),
        _ => node?.DeepClone(),
    };

    private static (string Name, int Line)? FindRepeat(string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        Stack<HashSet<string>> names = new();
        for (Utf8JsonReader reader = Reader(bytes); reader.Read();)
        {
            if (reader.TokenType == JsonTokenType.StartObject)
            {
                names.Push([]);
            }
            else if (reader.TokenType == JsonTokenType.EndObject)
            {
                names.Pop();
            }
            else if (reader.TokenType == JsonTokenType.PropertyName && !names.Peek().Add(reader.GetString()!))
            {
                return (reader.GetString()!, 1 + bytes.AsSpan(0, (int)reader.TokenStartIndex).Count((byte)'\n'));
            }
        }

        return null;
    }

    // It stops at the end of the bytes without complaint, as if more could follow.
    private static Utf8JsonReader Reader(byte[] bytes) => new(
        bytes,
        isFinalBlock: false,
        new(new() { AllowTrailingCommas = true, CommentHandling = JsonCommentHandling.Skip }));
}
