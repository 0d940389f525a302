using System.Text.Json.Nodes;

namespace TurboCoupling;

/// <summary>The fields of one point in a saved simulation. Their names and their order are promised.</summary>
internal static class ResultFields
{
    public static JsonObject Write(ErrorCounts point, RunSettings run)
    {
        (ChannelKind channel, double rate) = (run.Channel, run.Rate);
        var axis = ChannelAxis.Of(channel);
        var fields = new JsonObject { [axis.Field] = point.Parameter };
        void AddRate(string name, ErrorRate measured)
        {
            fields[name] = point.Frames > 0 ? Finite(measured.Value) : null;
            (fields[$"{name}Low"], fields[$"{name}High"]) = (Finite(measured.Low), Finite(measured.High));
        }

        if (axis.IsEbN0)
        {
            fields["esN0Db"] = run.Model.EsN0Db(point.Parameter, rate);
        }

        fields["rate"] = rate;
        fields["frames"] = point.Frames;
        fields["bits"] = point.Bits;
        fields["bitErrors"] = point.BitErrors;
        fields["blockErrors"] = point.BlockErrors;
        fields["frameErrors"] = point.FrameErrors;
        AddRate("ber", point.Ber);
        AddRate("fer", point.Fer);
        fields["seconds"] = point.Seconds;
        fields["infoBitsPerSecond"] = Finite(point.InformationBitsPerSecond);
        fields["blocks"] = point.Blocks;
        AddRate("bler", point.Bler);
        fields["squaredBitErrors"] = point.SquaredBitErrors;
        fields["squaredBlockErrors"] = point.SquaredBlockErrors;
        if (channel != ChannelKind.Bec)
        {
            fields["iterations"] = point.Iterations;
            fields["iterationsPerBlock"] = point.IterationsPerBlock;
        }

        fields["stalledFrames"] = point.Frames > 0 ? point.StalledFrames : 0;
        fields["berSettled"] = point.BerSettled;
        fields["stallProbability"] = point.Forecast?.Probability;
        fields["stallLoss"] = point.Forecast?.Loss;
        fields["draws"] = point.Draws?.Count;
        fields["framesPerDraw"] = point.Draws?.Size;
        fields["squaredDrawBitErrors"] = point.Draws?.SquaredBitErrors;
        fields["squaredDrawBlockErrors"] = point.Draws?.SquaredBlockErrors;
        fields["squaredDrawFrameErrors"] = point.Draws?.SquaredFrameErrors;
        if (run.HasCrc)
        {
            fields["undetectedErrors"] = point.UndetectedErrors;
        }

        // CSV has no settings, so without these columns its rows would be read back as BPSK on AWGN.
        if (run.Model.IsModulated)
        {
            fields["channel"] = EnumName.Of(channel);
            fields["modulation"] = run.Model.Modulation.Name;
            fields["coherence"] = channel == ChannelKind.Rayleigh ? run.Model.Coherence : null;
        }

        return fields;
    }

    public static ErrorCounts Read(JsonObject result, RunSettings run)
    {
        ChannelKind channel = run.Channel;
        var counts = new ErrorCounts(result.Need<double>(ChannelAxis.Of(channel).Field))
        {
            Frames = result.Need<long>("frames"),
            Bits = result.Need<long>("bits"),
            Blocks = result.Need<long>("blocks"),
            BitErrors = result.Need<long>("bitErrors"),
            BlockErrors = result.Need<long>("blockErrors"),
            FrameErrors = result.Need<long>("frameErrors"),
            UndetectedErrors = run.HasCrc ? result.Need<long>("undetectedErrors") : 0,
            StalledFrames = result.Optional<long>("stalledFrames"),
            Forecast = result.Optional<double>("stallProbability") is double probability
                ? new StallForecast(probability, result.Need<double>("stallLoss"))
                : null,
            Draws = ReadDraws(result),
            SquaredBitErrors = result.Need<double>("squaredBitErrors"),
            SquaredBlockErrors = result.Need<double>("squaredBlockErrors"),
            Iterations = channel == ChannelKind.Bec ? 0 : result.Need<long>("iterations"),
            Seconds = result.Need<double>("seconds"),
        };
        return ArePossible(counts, run.HasCrc)
            ? counts
            : throw BadData.Because($"The counts at {counts.Parameter} contradict each other.");
    }

    private static double? Finite(double value) => double.IsFinite(value) ? value : null;

    private static DrawCounts? ReadDraws(JsonObject result) => result.Optional<long>("draws") is long count
        ? new DrawCounts(
            count,
            result.Need<int>("framesPerDraw"),
            result.Need<double>("squaredDrawBitErrors"),
            result.Need<double>("squaredDrawBlockErrors"),
            result.Need<double>("squaredDrawFrameErrors"))
        : null;

    // A CRC can fail a block whose information bits are all right, so block errors may then exceed bit errors.
    private static bool ArePossible(ErrorCounts counts, bool hasCrc) =>
        counts.FrameErrors >= 0 && counts.Seconds >= 0
        && counts.FrameErrors <= Math.Min(counts.Frames, counts.BlockErrors)
        && counts.BlockErrors <= Math.Min(counts.Blocks, hasCrc ? long.MaxValue : counts.BitErrors)
        && counts.BitErrors >= 0 && counts.BitErrors <= counts.Bits
        && counts.UndetectedErrors >= 0 && counts.UndetectedErrors <= counts.FrameErrors
        && counts.Frames <= Math.Min(counts.Bits, counts.Blocks)
        && (counts.StalledFrames is not long stalled || (stalled >= 0 && stalled <= counts.FrameErrors))
        && counts.Forecast is null or { Probability: >= 0 and <= 1, Loss: >= 0 and <= 1 }
        && (counts.Draws is not { } draws || ArePossible(draws, counts.Frames));

    private static bool ArePossible(DrawCounts draws, long frames) =>
        draws is { Size: > 0, SquaredBitErrors: >= 0, SquaredBlockErrors: >= 0, SquaredFrameErrors: >= 0 }
        && draws.Count <= frames && (Int128)draws.Count * draws.Size >= frames;
}
