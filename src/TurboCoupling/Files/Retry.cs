using System.Diagnostics;

namespace TurboCoupling;

/// <summary>Waits out a passing failure: Windows refuses to replace a file while any program has it open.</summary>
internal static class Retry
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(50);

    public static bool IsFileError(Exception error) => error is IOException or UnauthorizedAccessException;

    /// <summary>Repeats a file operation until it succeeds. When patience runs out, its error stands.</summary>
    public static void For(TimeSpan patience, Action operation)
    {
        for (var clock = Stopwatch.StartNew(); ; Thread.Sleep(Pause))
        {
            try
            {
                operation();
                return;
            }
            catch (Exception error) when (IsFileError(error) && clock.Elapsed < patience)
            {
            }
        }
    }
}
