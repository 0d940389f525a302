using System.Buffers;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;

namespace TurboCoupling.Cli;

/// <summary>
/// Writes <c>{"settings": {…}, "results": […]}</c> at full precision, with the version among the settings.
/// </summary>
internal static class JsonReport
{
    private static readonly JsonWriterOptions Options = new()
    {
        Indented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static string ToText<T>(Report<T> report)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, Options))
        {
            json.WriteStartObject();
            json.WriteStartObject("settings");
            json.WriteString("version", Tcc.Version);
            foreach (var (name, value) in report.Settings.Where(setting => setting.Key != "version"))
            {
                json.WritePropertyName(name);
                Write(json, value);
            }

            json.WriteEndObject();
            json.WriteStartArray("results");
            foreach (T result in report.Results)
            {
                json.WriteStartObject();
                foreach (Column<T> column in report.Columns)
                {
                    json.WritePropertyName(column.Field);
                    Write(json, column.Value(result));
                }

                json.WriteEndObject();
            }

            json.WriteEndArray();
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan) + "\n";
    }

    private static void Write(Utf8JsonWriter json, object? value)
    {
        switch (value)
        {
            case System.Text.Json.Nodes.JsonNode node: node.WriteTo(json); break;
            case string text: json.WriteStringValue(text); break;
            case bool flag: json.WriteBooleanValue(flag); break;
            case int number: json.WriteNumberValue(number); break;
            case long number: json.WriteNumberValue(number); break;
            case double number when double.IsFinite(number): json.WriteNumberValue(number); break;
            default: json.WriteNullValue(); break;
        }
    }
}
