using System.Runtime.InteropServices;

namespace TurboCoupling.Cli;

/// <summary>Lets work wind down on a signal, saving what it has, and then ends the process.</summary>
internal static class Signals
{
    // How long the work gets to wind down, since it may be stuck, as on a pipe that nobody opens. It is a choice:
    // longer than the 3 s for which a simulation retries its last save, and short enough to wait for.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    /// <summary>Returns the exit status of <paramref name="work"/>, unless a signal comes.</summary>
    public static int Run(Func<CancellationToken, int> work)
    {
        // A handler may outlive this method, so these are not disposed.
        var interrupt = new CancellationTokenSource();
        var finished = new TaskCompletionSource();
        void Handle(PosixSignalContext signal)
        {
            interrupt.Cancel();
            if (!finished.Task.Wait(Grace))
            {
                Console.Error.WriteLine("tcc: interrupted, without waiting for the work under way");
            }

            End(signal);
        }

        using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Handle);
        using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Handle);
        using var onHangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Handle);
        int status = work(interrupt.Token);
        finished.SetResult();
        if (interrupt.IsCancellationRequested)
        {
            // The handler ends the process.
            Thread.Sleep(Timeout.Infinite);
        }

        return status;
    }

    // A shell leaves a loop on Ctrl-C only if the command died of the signal, and not if it merely exited. So on Unix
    // SIGINT and SIGHUP are not cancelled, and their default action ends the process when the handler returns. The
    // first process of a container is immune to that action, so it exits by itself 2 s later. SIGTERM, and any signal
    // on Windows, is cancelled, and the process exits at once.
    private static void End(PosixSignalContext signal)
    {
        signal.Cancel = signal.Signal == PosixSignal.SIGTERM || OperatingSystem.IsWindows();
        int status = signal.Signal == PosixSignal.SIGHUP ? ExitCode.HungUp : ExitCode.Interrupted;
        Task.Delay(TimeSpan.FromSeconds(signal.Cancel ? 0 : 2))
            .ContinueWith(_ => Environment.Exit(status), TaskScheduler.Default);
    }
}
