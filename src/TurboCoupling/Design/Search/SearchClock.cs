using System.Diagnostics;

namespace TurboCoupling;

/// <summary>The time limit of a search, which ends a step early where the caller's cancellation ends it all.</summary>
internal sealed class SearchClock : IDisposable
{
    // Choosing ends at this share of the time, so that the winner can still be mended.
    private const double ChoosingShare = 0.6;

    // A CancellationTokenSource cannot wait much longer than this.
    private static readonly TimeSpan Longest = TimeSpan.FromDays(40);

    private readonly CancellationTokenSource _choosing, _finishing;
    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly TimeSpan _time;

    public SearchClock(TimeSpan? time, CancellationToken cancellation)
    {
        Cancellation = cancellation;
        _time = time < Longest ? time.Value : Longest;
        _choosing = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        _finishing = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        _choosing.CancelAfter(ChoosingShare * _time);
        _finishing.CancelAfter(_time);
    }

    /// <summary>The caller's own, for work without which there is no result.</summary>
    public CancellationToken Cancellation { get; }

    /// <summary>Whether the time has ended any step.</summary>
    public bool HasCut { get; private set; }

    private double SecondsLeft => (_time - Stopwatch.GetElapsedTime(_start)).TotalSeconds;

    /// <summary>Runs a step of choosing the winner, as far as the time allows.</summary>
    public void Choose(Action<CancellationToken> step) => Attempt(step, _choosing.Token);

    /// <summary>Runs a later step, as far as the time allows.</summary>
    public void Finish(Action<CancellationToken> step) => Attempt(step, _finishing.Token);

    /// <summary>The core-seconds to spend: those wanted, but once a step was cut, at most half of those left.</summary>
    public double Afford(double wanted) =>
        HasCut ? Math.Clamp(SecondsLeft * Environment.ProcessorCount / 2, 0, wanted) : wanted;

    public void Dispose()
    {
        _choosing.Dispose();
        _finishing.Dispose();
    }

    private void Attempt(Action<CancellationToken> step, CancellationToken limit)
    {
        try
        {
            limit.ThrowIfCancellationRequested();
            step(limit);
        }
        catch (Exception error) when (error.GetBaseException() is OperationCanceledException)
        {
            Cancellation.ThrowIfCancellationRequested();
            HasCut = true;
        }
    }
}
