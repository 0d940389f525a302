using System.Text;

namespace TurboCoupling.Cli;

/// <summary>Drops messages that cannot be written, so that work is saved even if the terminal is gone.</summary>
internal sealed class BestEffortWriter(TextWriter writer) : TextWriter
{
    public override Encoding Encoding => writer.Encoding;

    public override void Write(char value) => Write(value.ToString());

    public override void Write(char[] buffer, int index, int count) => Write(new string(buffer, index, count));

    // The line and its end are written in one call, so that the lines of processes that share a log do not mix.
    public override void WriteLine(string? value) => Write(value + NewLine);

    public override void Write(string? value)
    {
        try
        {
            writer.Write(value);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
        }
    }
}
