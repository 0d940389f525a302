using System.Buffers;
using System.ComponentModel;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace TurboCoupling;

/// <summary>
/// The JSON that all results share, <c>{"settings": {…}, "results": […]}</c>, where the settings hold what is needed to
/// repeat the work. Thread-safe.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class ResultJson
{
    internal const int MaxLength = 64 << 20;

    private const string Floor = "floor";

    private static readonly JsonWriterOptions Writing = new()
    {
        Indented = true,
        NewLine = "\n",
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    /// <summary>The settings that state an ensemble.</summary>
    /// <param name="ensemble">The ensemble.</param>
    /// <returns>A new object.</returns>
    public static JsonObject Settings(Ensemble ensemble)
    {
        ArgumentNullException.ThrowIfNull(ensemble);
        return new JsonObject
        {
            ["ensemble"] = EnumName.Of(ensemble.Scheme),
            ["code"] = ensemble.UpperCode.ToString(),
            ["lowerCode"] = ensemble.LowerCode.ToString(),
            ["memory"] = ensemble.Memory,
            ["lambda"] = ensemble.Lambda,
            ["rho"] = ensemble.Rho,
            ["shorten"] = ensemble.Shortening,
            ["split"] = ensemble.Split,
            ["termination"] = EnumName.Of(ensemble.Termination),
            ["repeat"] = ensemble.Scheme == Scheme.GscPcc ? ensemble.Repetition : null,
            ["puncture"] = ensemble.Puncturing?.ToString(),
        }.Append(ensemble.Delay > 0 ? new() { ["delay"] = ensemble.Delay } : []);
    }

    /// <summary>The settings that identify a code. A given interleaver or graph is told by its hash.</summary>
    /// <param name="code">The code.</param>
    /// <returns>A new object.</returns>
    public static JsonObject Settings(CoupledCode code)
    {
        ArgumentNullException.ThrowIfNull(code);
        return Settings(code.Ensemble).Append(new JsonObject
        {
            ["blockLength"] = code.BlockLength,
            ["chainLength"] = code.ChainLength,
            ["interleaver"] = code.Interleaver.Name,
            ["interleaverSha256"] = code.Interleaver.Length is null
                ? null
                : Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes(code.Permutation))),
            ["tails"] = code.HasTails,
            ["seed"] = code.Seed,
            ["graphSha256"] = code.IsGiven ? GraphDigest.Of(code.Graph) : null,
            ["lifted"] = code.Interleaver.IsLifted ? true : null,
        });
    }

    /// <summary>The settings of a code's <see cref="ErrorFloor"/>, which mark a result as one.</summary>
    /// <param name="code">The code.</param>
    /// <param name="channel">The channel of predicted rates; null for a list of weights.</param>
    /// <returns>A new object.</returns>
    public static JsonObject FloorSettings(CoupledCode code, ChannelKind? channel) => Settings(code).Append(new()
    {
        ["result"] = Floor,
        ["rate"] = code.Rate,
        ["channel"] = channel is { } kind ? EnumName.Of(kind) : null,
    });

    /// <summary>Whether a file was written with <see cref="FloorSettings"/>.</summary>
    /// <param name="stream">The file. It is left open.</param>
    /// <returns>False for any other content.</returns>
    public static bool HoldsFloor(Stream stream)
    {
        try
        {
            return IsFloor(Parse(ReadText(stream)).Settings);
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    /// <summary>Writes settings and results at full precision. The library's version is the first setting.</summary>
    /// <param name="settings">The settings.</param>
    /// <param name="results">An object for each result.</param>
    /// <returns>Indented JSON, which ends in a line feed.</returns>
    public static string Write(JsonObject settings, IEnumerable<JsonObject> results)
    {
        ArgumentNullException.ThrowIfNull(settings);

        // The placeholder puts the version first. The settings may bring an older one, so it is set afterwards.
        JsonObject stamped = new JsonObject { ["version"] = null }.Append(settings);
        stamped["version"] = typeof(ResultJson).Assembly.GetName().Version!.ToString(3);
        JsonArray rows = new([.. Require.Items(results).Select(result => result.DeepClone())]);
        return ToText(new JsonObject { ["settings"] = stamped, ["results"] = rows });
    }

    /// <summary>Indented JSON, which ends in a line feed.</summary>
    internal static string ToText(JsonObject root)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer, Writing))
        {
            root.WriteTo(json);
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan) + "\n";
    }

    /// <summary>The reverse of <see cref="Settings(Ensemble)"/>.</summary>
    internal static Ensemble ToEnsemble(JsonObject settings)
    {
        string Text(string name) => settings.Need<string>(name);
        double Number(string name) => settings.Need<double>(name);

        Scheme scheme = settings.NeedName<Scheme>("ensemble");
        Ensemble ensemble = (scheme == Scheme.HscBcc
                ? Ensemble.HscBcc(settings.Need<int>("delay"))
                : Ensemble.Create(
                    scheme, Number("lambda"), settings.Need<int>("memory"), settings.Optional<int>("repeat") ?? 1))
            .WithCode(RscCode.Parse(Text("code")), RscCode.Parse(Text("lowerCode")))
            .WithShortening(Number("shorten"))
            .WithRho(Number("rho"))
            .WithSplit(Number("split"))
            .WithTermination(settings.NeedName<Termination>("termination"));
        return settings["puncture"] is null
            ? ensemble
            : ensemble.WithPuncturing(PuncturingMask.Parse(Text("puncture")));
    }

    internal static bool IsFloor(JsonObject settings) => settings["result"]?.ToString() == Floor;

    /// <summary>The text of a saved result in any format.</summary>
    internal static string ReadText(Stream stream, string kind = "result")
    {
        ArgumentNullException.ThrowIfNull(stream);

        // One byte more than is allowed is asked for, to tell a stream that is too long.
        long expected = stream is { CanSeek: true, Length: > 0 } ? Math.Min(stream.Length, MaxLength) : MaxLength;
        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)expected + 1);
        int length = stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
        return length <= expected
            ? SavedText.Decode(bytes.AsSpan(0, length))
            : throw BadData.Because($"A {kind} is text of at most {MaxLength >> 20} MiB.");
    }

    /// <summary>The reverse of <see cref="Write"/>.</summary>
    internal static (JsonObject Settings, JsonObject[] Results) Parse(string text) =>
        SavedJson.Parse(text, "result") is JsonObject root
            && root["settings"] is JsonObject settings
            && root.ContainsKey("results")
            && root.Items("results") is var results
            && results.All(result => result is JsonObject)
            ? (settings, [.. results.Cast<JsonObject>()])
            : throw new InvalidDataException("This is not a result of tcc: it needs \"settings\" and \"results\".");
}
