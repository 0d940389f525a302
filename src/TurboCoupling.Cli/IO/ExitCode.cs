namespace TurboCoupling.Cli;

internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>The data could not be recovered, or a check failed.</summary>
    public const int Failed = 1;

    public const int BadInput = 2;

    /// <summary>For <c>decode --verify --strict</c>: the file is damaged, but can be restored.</summary>
    public const int Repairable = 3;

    /// <summary>
    /// The terminal was closed. A shell shows 128 + n for a process that died of signal n, and SIGHUP is 1.
    /// </summary>
    public const int HungUp = 129;

    /// <summary>Stopped by SIGINT, which is signal 2, or by SIGTERM.</summary>
    public const int Interrupted = 130;

    /// <summary>The reader of the output left before its end: what shells show for SIGPIPE.</summary>
    public const int BrokenPipe = 141;
}
