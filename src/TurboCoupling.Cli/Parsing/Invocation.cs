using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary>
/// One run of a verb: what was typed, read as values, and where to answer. An absent option reads as null.
/// </summary>
internal sealed class Invocation(ParseResult parsed, Terminal terminal, CancellationToken cancellationToken)
{
    public Terminal Terminal => terminal;

    public CancellationToken CancellationToken => cancellationToken;

    public void Warn(string message) => terminal.Error.WriteLine($"tcc: warning: {message}");

    public bool Has(Option option) => parsed.GetResult(option) is { Implicit: false };

    public T? Get<T>(Argument<T> argument) => parsed.GetValue(argument);

    /// <summary>A list of names, with wildcards expanded where the shell has not done it.</summary>
    public string[]? Get(Argument<string[]> argument) => OperatingSystem.IsWindows()
        ? parsed.GetValue(argument)?.SelectMany(Wildcards.Expand).ToArray()
        : parsed.GetValue(argument);

    public T? Get<T>(Option<T> option) => parsed.GetValue(option);

    public string? Text(Option<string> option) => parsed.GetValue(option);

    public double? Number(Option<string> option) => Read<double?>(option, text => Numbers.Parse(text));

    public long? Long(Option<string> option) => Read<long?>(option, text => Numbers.ParseInteger(text));

    public int? Integer(Option<string> option) => Read<int?>(option, text => Numbers.ParseInt32(text));

    public TimeSpan? Duration(Option<string> option) => Read<TimeSpan?>(option, text => Numbers.ParseDuration(text));

    public double[]? Sweep(Option<string> option) => Read(option, Numbers.ParseSweep);

    /// <summary>A sweep of values from 0 to 1, in which <c>0,125</c> can only be a decimal comma.</summary>
    public double[]? RatioSweep(Option<string> option) => Read(option, Numbers.ParseRatioSweep);

    public int[]? IntegerSweep(Option<string> option) =>
        Read(option, text => Array.ConvertAll(Numbers.ParseSweep(text), Numbers.ToInt32));

    /// <summary>A member of an enumeration by its <see cref="Words.Of"/>, such as <c>max-log</c>.</summary>
    public T? Choice<T>(Option<string> option)
        where T : struct, Enum => Read<T?>(option, text => Words.Parse<T>(text));

    /// <summary>
    /// Parses an option's value. A <see cref="FormatException"/>, or the library's <see cref="ArgumentException"/>,
    /// becomes a usage error that names the option.
    /// </summary>
    public T? Read<T>(Option<string> option, Func<string, T> parse)
    {
        try
        {
            return Text(option) is { } text ? parse(text) : default;
        }
        catch (Exception error) when (error is FormatException or ArgumentException)
        {
            throw new UsageException(option, ErrorMessages.Plain(error));
        }
    }

    /// <summary>
    /// Throws a usage error if any of the options is given. The reason completes the sentence: "to --turbo" gives
    /// "--memory does not apply to --turbo."
    /// </summary>
    public void Refuse(string reason, params IEnumerable<Option> options)
    {
        if (options.FirstOrDefault(Has) is { } given)
        {
            throw new UsageException($"{given.Name} does not apply {reason}.");
        }
    }

    /// <summary>Refuses the options as <see cref="Refuse"/> does, if the condition holds.</summary>
    public void RefuseIf(bool condition, string reason, params IEnumerable<Option> options) =>
        Refuse(reason, condition ? options : []);

    /// <summary>Refuses the options as <see cref="Refuse"/> does, unless the condition holds.</summary>
    public void RefuseUnless(bool condition, string reason, params IEnumerable<Option> options) =>
        RefuseIf(!condition, reason, options);

    /// <summary>The one option given among those that exclude each other, if any.</summary>
    public Option? OneOf(params IEnumerable<Option> options) => options.Where(Has).ToArray() switch
    {
        [] => null,
        [var only] => only,
        var several => throw new UsageException(
            $"{several[0].Name} and {several[1].Name} exclude each other; give one."),
    };
}
