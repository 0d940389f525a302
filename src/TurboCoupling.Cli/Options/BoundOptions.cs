using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary><c>--bound</c>, which adds the best possible code to a figure of error rates.</summary>
internal sealed class BoundOptions(Command command)
{
    private readonly Option<bool> _bound = command.AddFlag(
        "--bound", "Also draw the FER of the best block code of that rate and latency (normal approximation)");

    private readonly Option<string> _length =
        command.AddValue("--bound-length N", "Draw that bound for N code bits [default: the latency]");

    public IEnumerable<Option> All => [_bound, _length];

    public bool IsAsked(Invocation run) => ReadLength(run) is not null || run.Has(_bound);

    /// <summary>The chart, with the bounds of its curves if they are asked for.</summary>
    public ResultChart AddTo(Invocation run, ResultChart chart, IEnumerable<ErrorRateCurve> curves) =>
        IsAsked(run) ? chart.WithBounds(curves, ReadLength(run)) : chart;

    private long? ReadLength(Invocation run) => run.Long(_length) switch
    {
        < 1 and long length => throw new UsageException(_length, $"It must be at least 1, not {length}."),
        var length => length,
    };
}
