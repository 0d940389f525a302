using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary>The option that picks how erased bits are written in text.</summary>
internal sealed class ErasureMarkOption(Command command)
{
    public Option<bool> Option { get; } =
        command.AddFlag("--nan", "In text, write an erased bit as NaN, which NumPy and Octave read, instead of ?");

    public ErasureMark Read(Invocation run, RawFormat output)
    {
        run.RefuseUnless(output == RawFormat.Text, "to an output that is not text", Option);
        return run.Has(Option) ? ErasureMark.NaN : ErasureMark.QuestionMark;
    }
}
