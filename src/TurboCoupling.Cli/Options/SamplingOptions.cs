using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary>The <c>--channel</c> of <c>threshold</c>, and the options of density evolution on samples.</summary>
internal sealed class SamplingOptions(Command command)
{
    private readonly Option<string> _channel =
        command.AddValue("--channel bec|awgn", "awgn adds the Eb/N0 with BPSK, from sampled LLRs [default: bec]");

    private readonly Option<string> _tolerance =
        command.AddValue("--tolerance-db X", "awgn: the most uncertainty, 0.005 to 0.2 dB [default: 0.02]");

    private readonly Option<string> _seed = command.AddValue("--seed N", "awgn: seed of the samples [default: 0]");

    private readonly Option<string> _threads =
        command.AddValue("-t, --threads N", "awgn: threads [default: all cores]");

    private enum Channel
    {
        Bec,
        Awgn,
    }

    /// <summary>The options for AWGN; null for the erasure channel, which refuses them.</summary>
    public AwgnThresholdOptions? Read(Invocation run, int? chainLength)
    {
        if (run.Choice<Channel>(_channel) != Channel.Awgn)
        {
            run.Refuse("without --channel awgn", _tolerance, _seed, _threads);
            return null;
        }

        var options = new AwgnThresholdOptions
        {
            ChainLength = chainLength,
            Seed = run.Long(_seed) ?? 0,
            Threads = run.Integer(_threads),
        };
        return run.Number(_tolerance) is double tolerance ? options with { ToleranceDb = tolerance } : options;
    }
}
