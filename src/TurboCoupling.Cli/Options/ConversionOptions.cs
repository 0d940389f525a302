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

    public Option<string> Format { get; } = command.AddValue(
        $"--raw-format {string.Join('|', RawEndings.Names)}",
        "The format of code bits or LLRs where no ending names it, as in a pipe [default: txt]");

    /// <summary>The options that say where the output goes.</summary>
    public Option[] Output => [_output, _force];

    public string Input(Invocation run) => run.Get(_input)!;

    private string OutputPath(Invocation run) => run.Text(_output)
        ?? (Input(run) == "-" ? "-" : throw new UsageException("Name the output with -o FILE, or -o - for a pipe."));

    /// <summary>Refuses to write binary output to a terminal, where it would garble the screen.</summary>
    public void RefuseTerminalOutput(Invocation run, string what = "A protected file")
    {
        if (OutputPath(run) == "-" && run.Terminal.IsInteractive && !Console.IsOutputRedirected)
        {
            throw new UsageException($"{what} is binary; name it with -o FILE, or redirect the output.");
        }
    }

    /// <summary>The format of an input of code bits or LLRs.</summary>
    public RawFormat CodeInput(Invocation run) => CodeFormats(run, Input(run))[0];

    /// <summary>The formats of that input and of further ones.</summary>
    public RawFormat[] CodeInputs(Invocation run, string[] more) => CodeFormats(run, [Input(run), .. more]);

    /// <summary>The format of an output of code bits or LLRs.</summary>
    public RawFormat CodeOutput(Invocation run) => CodeFormats(run, OutputPath(run))[0];

    /// <summary>Both formats, where input and output both hold code bits or LLRs.</summary>
    public (RawFormat From, RawFormat To) CodeInputAndOutput(Invocation run)
    {
        RawFormat[] both = CodeFormats(run, Input(run), OutputPath(run));
        return (both[0], both[1]);
    }

    /// <summary>The format of an input of information bits.</summary>
    public RawFormat InformationInput(Invocation run) => RawEndings.FormatOf(Input(run));

    /// <summary>The format of an output of information bits.</summary>
    public RawFormat InformationOutput(Invocation run) => RawEndings.FormatOf(OutputPath(run));

    /// <summary>Begins the second output file that an option names, if it is given.</summary>
    public OutputFile? CreateSecondOutput(Invocation run, Option<string> option)
    {
        if (run.Text(option) is not { } path)
        {
            return null;
        }

        // An empty name has no full path, and is refused when the file is created.
        string main = OutputPath(run);
        if (path.Length > 0 && main.Length > 0 && Path.GetFullPath(path) == Path.GetFullPath(main))
        {
            throw new UsageException(option, $"'{path}' takes the bits already; name another file.");
        }

        return FileArgument.Create(path, run.Has(_force));
    }

    /// <summary>
    /// Runs <paramref name="convert"/> from the input to the output. The output file appears only if that does not
    /// throw, and <paramref name="keep"/> does not reject its result.
    /// </summary>
    public T Convert<T>(
        Invocation run, string activity, Func<Stream, Stream, IProgress<long>, T> convert, Predicate<T>? keep = null)
    {
        using OutputFile output = FileArgument.Create(OutputPath(run), run.Has(_force));
        T result = Read(run, activity, (input, progress) => convert(input, output.Stream, progress));
        if (keep?.Invoke(result) ?? true)
        {
            output.Commit();
        }

        return result;
    }

    /// <summary>Runs <paramref name="read"/> on the input, and shows its progress.</summary>
    public T Read<T>(Invocation run, string activity, Func<Stream, IProgress<long>, T> read)
    {
        T result = LiveProgress.Show(run, activity, progress => FileArgument.Read(Input(run), input =>
        {
            // A read from a pipe that delivers nothing cannot be cancelled. So the work runs on another thread, which
            // an interruption abandons.
            var bytes = new ByteProgress(progress, input.CanSeek ? input.Length : 0);
            Task<T> work = Task.Run(() => read(input, bytes));
            return work.WaitAsync(run.CancellationToken).GetAwaiter().GetResult();
        }));

        // Ctrl-C also ends the program that feeds a pipe. That looks like the end of the input, and the truncated
        // result must not be kept.
        run.CancellationToken.ThrowIfCancellationRequested();
        return result;
    }

    // A known ending decides the format of its file, and --raw-format that of any other. The option is refused if it is
    // the format of none of the files.
    private RawFormat[] CodeFormats(Invocation run, params string[] paths)
    {
        RawFormat? given = run.Read<RawFormat?>(Format, name => RawEndings.Parse(name));
        RawFormat Of(string path) => (RawEndings.IsKnown(path) ? null : given) ?? RawEndings.FormatOf(path);
        RawFormat[] formats = Array.ConvertAll(paths, Of);
        run.RefuseIf(given is { } format && !formats.Contains(format), "where the ending names another format", Format);
        return formats;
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
