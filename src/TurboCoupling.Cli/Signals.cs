using System.Runtime.InteropServices;

namespace TurboCoupling.Cli;

/// <summary>Lets work wind down on a signal, saving what it has, and then ends the process.</summary>
internal static class Signals
{
    // For work that is stuck, as on a pipe that nobody opens.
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

    // A shell leaves its loop only if the command died of the signal, which it does unless the signal is cancelled.
    // The first process of a container cannot die so, and exits a moment later.
    private static void End(PosixSignalContext signal)
    {
        signal.Cancel = signal.Signal == PosixSignal.SIGTERM || OperatingSystem.IsWindows();
        int status = signal.Signal == PosixSignal.SIGHUP ? ExitCode.HungUp : ExitCode.Interrupted;
        Task.Delay(TimeSpan.FromSeconds(signal.Cancel ? 0 : 2))
            .ContinueWith(_ => Environment.Exit(status), TaskScheduler.Default);
    }
}
