namespace TurboCoupling.Cli;

/// <summary>Prints the presets for <c>tcc design --list</c>.</summary>
internal static class PresetReport
{
    public static void Write(TextWriter output, ReportFormat format)
    {
        Column<Preset>[] columns =
        [
            new("preset", preset => preset.Name, "preset"),
            new("rate", preset => preset.Design.Code.Rate, "rate", "F4"),
            new("latency", preset => preset.Design.Latency, "latency"),
            new("ensemble", preset => SchemeOption.Of(preset.Design.Code.Ensemble.Scheme).Name, "scheme"),
            new("blockLength", preset => preset.Design.Code.BlockLength, "K"),
            new("window", preset => preset.Design.Window, "W"),
            new("waterfallEbN0Db", preset => preset.WaterfallEbN0Db, "Eb/N0", "F2"),
            new("waterfallEpsilon", preset => preset.WaterfallEpsilon, "ε", "F3"),
        ];
        new Report<Preset>(new() { ["result"] = "presets" }, columns, Preset.All)
        {
            Title = "Ready-made designs, for --preset",
            Notes = "Eb/N0 in dB on AWGN, and ε on the BEC: where the window loses 1% of frames.",
        }.Write(output, format);
    }
}
