using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary>What <c>tcc channel</c> does to a protected file. Each method returns what it has done, in words.</summary>
internal sealed class FileDamage(Command command, ConversionOptions files)
{
    private const string Activity = "Transmitting";

    private readonly Option<string> _zero =
        command.AddValue("--zero START:LENGTH", "Instead of a channel: overwrite so many bytes with zeros");

    private readonly Option<string> _cut =
        command.AddValue("--cut START:LENGTH", "Instead of a channel: cut so many bytes out");

    private readonly Option<string> _shuffle =
        command.AddValue("--shuffle N", "Instead of a channel: shuffle every N packets among themselves");

    /// <summary>Loses packets or flips bits.</summary>
    public string Transmit(Invocation run, ChannelKind kind, double parameter, long seed)
    {
        files.RefuseTerminalOutput(run);
        CancellationToken stop = run.CancellationToken;
        var (packets, lost) = files.Convert(run, Activity, (input, output, progress) => kind == ChannelKind.Bec
            ? PacketChannel.Transmit(input, output, new ErasureChannel(parameter), seed, progress, stop)
            : PacketChannel.Transmit(input, output, new SymmetricChannel(parameter), seed, progress, stop));
        return $"{(kind == ChannelKind.Bec ? "Lost" : "Flipped bits in")} {lost} of {packets} packets.";
    }

    /// <summary>Makes a hole or shuffles the packets; null if neither is asked for.</summary>
    public string? Rearrange(Invocation run, Option<string> seed)
    {
        if (run.OneOf(_zero, _cut, _shuffle) is not Option<string> chosen)
        {
            return null;
        }

        Option[] allowed = chosen == _shuffle ? [.. files.Output, chosen, seed] : [.. files.Output, chosen];
        run.Refuse($"to {chosen.Name}; pipe one kind of damage into the next", command.Options.Except(allowed));
        files.RefuseTerminalOutput(run);
        return chosen == _shuffle ? Shuffle(run, run.Long(seed) ?? 0) : MakeHole(run, chosen);
    }

    private static (long Start, long Length) ParseHole(string text) =>
        Array.ConvertAll(text.Split(':'), Numbers.ParseInteger) is [>= 0 and var start, > 0 and var length]
            ? (start, length)
            : throw new FormatException($"'{text}' is not a hole; write its start and length in bytes, as 0:1e6.");

    private string Shuffle(Invocation run, long seed)
    {
        int group = run.Integer(_shuffle).GetValueOrDefault();
        long packets = files.Convert(run, Activity, (input, output, progress) =>
            PacketChannel.Shuffle(input, output, group, seed, progress, run.CancellationToken));
        return $"Shuffled {packets} packets in groups of {group}.";
    }

    private string MakeHole(Invocation run, Option<string> option)
    {
        var (start, length) = run.Read(option, ParseHole);
        return files.Convert(run, Activity, (input, output, progress) =>
        {
            var (bytes, lost) =
                PacketChannel.MakeHole(input, output, start, length, option == _cut, progress, run.CancellationToken);
            return lost > 0
                ? $"{(option == _cut ? "Cut out" : "Zeroed")} {lost} of {bytes} bytes."
                : throw new UsageException(option, $"The input has {bytes} bytes, so no hole can start at {start}.");
        });
    }
}
