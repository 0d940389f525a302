namespace TurboCoupling.Cli;

/// <summary>What <c>decode --verify</c> prints: the condition as first word, the damage and the margin.</summary>
internal static class FileVerdict
{
    public static string Of(RecoveryReport report)
    {
        long packets = report.ReceivedPackets + report.LostPackets;
        string damage = report.LostPackets == 0
            ? $"all {packets} packets intact"
            : $"{report.LostPackets} of {packets} packets lost or damaged";
        string detail = report switch
        {
            { FlippedBits: > 0 } => $", with {report.FlippedBits} flipped bits",
            { LostPackets: 0, SkippedBytes: > 0 } => $", with {report.SkippedBytes} stray bytes",
            { LostPackets: 0, Condition: FileCondition.Repairable } =>
                ", with packets that are repeated or another file's",
            _ => "",
        };
        return report.IsComplete
            ? $"{Words.Of(report.Condition)}: {report.Length} bytes of content, {damage}{detail}.\n"
                + $"margin: {100 * report.Margin:F1}% of the remaining packets could still be lost."
            : $"lost: {report}\nmargin: 0% of the remaining packets could still be lost.";
    }
}
