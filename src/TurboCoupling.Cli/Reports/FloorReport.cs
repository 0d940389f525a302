namespace TurboCoupling.Cli;

/// <summary>Prints a code's lightest words, or its predicted floor.</summary>
internal static class FloorReport
{
    private const string RateFormat = "0.00e0;;0";

    public static Report<WeightCount> Of(CoupledCode code, IReadOnlyList<WeightCount> counts)
    {
        Column<WeightCount>[] columns =
        [
            new("weight", count => count.Weight, "weight"),
            new("multiplicity", count => count.Multiplicity, "codewords"),
            new("informationWeight", count => count.InformationWeight, "information weight"),
            new("exact", count => count.IsExact, "exact"),
        ];
        string proof = counts.All(count => count.IsExact) ? "All counts are proven complete."
            : counts[0].IsExact ? "Counts that are not exact are of the words that a search found; there may be more."
            : "These are the words that a search found; there may be more, and lighter words may exist.";
        return new(ResultJson.FloorSettings(code, channel: null), columns, counts)
        {
            Title = Title(code),
            Notes = $"information weight: the ones in the information of all those codewords.\n{proof}",
        };
    }

    public static Report<FloorRates> Of(CoupledCode code, ChannelKind channel, IReadOnlyList<FloorRates> rates)
    {
        Column<FloorRates>[] columns =
        [
            channel == ChannelKind.Bec
                ? new("epsilon", point => point.Parameter, "ε", "G6")
                : new("ebN0Db", point => point.Parameter, "Eb/N0", "G6"),
            new("ber", point => point.Ber, "BER", RateFormat),
            new("fer", point => point.Fer, "FER", RateFormat),
        ];
        return new(ResultJson.FloorSettings(code, channel), columns, rates)
        {
            Title = Title(code),
            Notes = "The floor of this one code, as simulate --fixed-code runs it, from the light words that a search "
                + "found; lighter words may exist. In and near the waterfall the true rates are higher.",
        };
    }

    private static string Title(CoupledCode code) => $"{code}\ntrue rate {code.Rate:F5}, seed {code.Seed}";
}
