using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary><c>--llr-sign</c>, which says whether a positive LLR stands for a 0 or for a 1.</summary>
internal sealed class LlrSignOption(Command command, string description)
{
    public Option<string> Option { get; } =
        command.AddValue("--llr-sign positive-is-zero|positive-is-one", $"{description} [default: positive-is-zero]");

    /// <summary>What to type for the sign opposite to this one, where null stands for the default.</summary>
    public static string OppositeOf(LlrSign? sign) =>
        $"--llr-sign {Words.Of(sign == LlrSign.PositiveIsOne ? LlrSign.PositiveIsZero : LlrSign.PositiveIsOne)}";

    /// <summary>The sign, if it is stated.</summary>
    public LlrSign? Read(Invocation run) => run.Choice<LlrSign>(Option);
}
