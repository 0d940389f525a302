using System.Text.Json.Nodes;

namespace TurboCoupling;

/// <summary>The settings of a simulation that say how its bits are sent. Those that do not apply are null.</summary>
internal static class ChannelSettings
{
    private const string ModulationField = "modulation", Coherence = "coherence", BitInterleaver = "bitInterleaver";
    private const string Custom = "customChannel", CodeBits = "codeBits", Version = "rv", SoftBuffer = "softBuffer";
    private const string TransportBlock = "transportBlock", BitsPerSymbol = "bitsPerSymbol", Layers = "layers";

    public static JsonObject Write(ChannelModel channel, RateMatching? matching) => new()
    {
        [ModulationField] = channel.IsRadio ? channel.Modulation.Name : null,
        [Coherence] = channel.Kind == ChannelKind.Rayleigh ? channel.Coherence : null,
        [BitInterleaver] = !channel.IsModulated ? null : channel.HasBitInterleaver ? "random" : "none",
        [Custom] = channel.Custom?.Name,
        [TransportBlock] = matching?.TransportBlock,
        [CodeBits] = matching?.CodeBits,
        [Version] = matching?.RedundancyVersion,
        [SoftBuffer] = matching?.SoftBuffer,
        [BitsPerSymbol] = matching?.BitsPerSymbol,
        [Layers] = matching?.Layers,
    };

    /// <summary>The channel and its name for people. Settings on AWGN that name no modulation are given BPSK.</summary>
    public static (ChannelModel Model, string Name) Read(JsonObject settings)
    {
        var model = new ChannelModel(
            settings.NeedName<ChannelKind>("channel"),
            Modulation.Bpsk,
            RadioChannel.RequireCoherence(settings.Optional<int>(Coherence) ?? 1));
        if (model.IsRadio)
        {
            settings[ModulationField] ??= Modulation.Bpsk.Name;
            model = model with { Modulation = Modulation.Parse(settings.Need<string>(ModulationField)) };
        }

        bool interleaves = model.IsModulated && settings.Need<string>(BitInterleaver) != "none";
        string name = model.Kind == ChannelKind.Custom ? settings.Need<string>(Custom) : model.ToString();
        return (model with { HasBitInterleaver = interleaves }, name);
    }

    public static RateMatching? ReadRateMatching(JsonObject settings) => settings.Optional<int>(CodeBits) is int bits
        ? new RateMatching(
            bits,
            settings.Need<int>(Version),
            settings.Optional<int>(SoftBuffer),
            settings.Optional<int>(TransportBlock),
            settings.Optional<int>(BitsPerSymbol),
            settings.Optional<int>(Layers))
        : null;
}
