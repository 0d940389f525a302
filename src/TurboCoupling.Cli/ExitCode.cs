namespace TurboCoupling.Cli;

internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>The data could not be recovered, or a check failed.</summary>
    public const int Failed = 1;

    public const int BadInput = 2;

    public const int Interrupted = 130;
}
