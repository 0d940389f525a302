using System.Runtime.InteropServices;
using TurboCoupling.Cli;

using var interrupt = new CancellationTokenSource();
using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
return Tcc.Run(args, Terminal.OfProcess(), interrupt.Token);

// A verb winds down by itself, saving what it has. The grace period ends one that is stuck reading a pipe.
void Interrupt(PosixSignalContext signal)
{
    signal.Cancel = true;
    interrupt.Cancel();
    Task.Delay(TimeSpan.FromSeconds(5)).ContinueWith(GiveUp, TaskScheduler.Default);
}

static void GiveUp(Task _)
{
    Console.Error.WriteLine("tcc: interrupted, without waiting for the work under way");
    Environment.Exit(ExitCode.Interrupted);
}
