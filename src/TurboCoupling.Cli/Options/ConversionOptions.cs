using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary>The input and output of a verb that turns one file into another.</summary>
internal sealed class ConversionOptions(Command command, string input, string raw)
{
    private readonly Argument<string> _input =
        command.AddArgument<string>("IN", ArgumentArity.ExactlyOne, $"{input}, or - for standard input");

    private readonly Option<string> _output =
        command.AddValue("-o, --output OUT", "The file to write, or - for standard output [default: - if IN is]");

    private readonly Option<bool> _force = command.AddFlag("-f, --force", "Replace OUT if it exists");

    public Option<bool> Raw { get; } = command.AddFlag("--raw", $"{raw}. Endings pick the formats: {RawEndings.List}");

    public string Input(Invocation run) => run.Get(_input)!;

    public string Output(Invocation run) => run.Text(_output)
        ?? (Input(run) == "-" ? "-" : throw new UsageException("Name the output with -o FILE, or -o - for standard output."));

    /// <summary>Runs <paramref name="convert"/>, and keeps the output unless it throws.</summary>
    public T Convert<T>(Invocation run, string activity, Func<Stream, Stream, IProgress<long>, T> convert)
    {
        using OutputFile output = OutputFile.Create(Output(run), overwrite: run.Has(_force));
        T result = LiveProgress.Show(run, activity, progress => InputFile.Read(Input(run), input =>
        {
            // A read from a silent pipe cannot be cancelled, so an interruption leaves it behind.
            var bytes = new ByteProgress(progress, input.CanSeek ? input.Length : 0);
            return Task.Run(() => convert(input, output.Stream, bytes)).WaitAsync(run.CancellationToken).GetAwaiter().GetResult();
        }));

        // Ctrl-C also ends the writer of a pipe, which looks like the end of the input.
        run.CancellationToken.ThrowIfCancellationRequested();
        output.Commit();
        return result;
    }

    private sealed class ByteProgress(LiveProgress progress, long total) : IProgress<long>
    {
        public void Report(long value)
        {
            if (total > 0)
            {
                progress.Report((double)value / total);
            }
        }
    }
}
