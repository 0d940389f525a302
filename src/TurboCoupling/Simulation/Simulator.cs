namespace TurboCoupling;

/// <summary>
/// Measures error rates by Monte-Carlo simulation, on all cores. The counts of a point that ends by frames or errors
/// depend only on the code, its seed and the options: not on the threads, the other points, or on being resumed.
/// Thread-safe.
/// </summary>
/// <example><code>new Simulator(code).Run([0.70, 0.71])[0].Ber.Value</code></example>
public sealed class Simulator
{
    private static readonly TimeSpan ReportInterval = TimeSpan.FromMilliseconds(100);

    private readonly CoupledCode _code;
    private readonly SimulationOptions _options;
    private readonly FrameEngine _engine;

    /// <summary>Checks the settings; nothing large is allocated until <c>Run</c>.</summary>
    /// <param name="code">The code, whose seed also picks the data and the noise.</param>
    /// <param name="options">The channel, decoder and stop rules; by default the BEC, to 100 frame errors.</param>
    /// <exception cref="ArgumentException">The window is too small, or a frame too large.</exception>
    public Simulator(CoupledCode code, SimulationOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(code);
        _code = code;
        _options = options ??= new SimulationOptions();
        code.RequireWholeFrame();
        options.Decoder.WindowFor(code);

        _engine = CreateEngine(code, options);
    }

    /// <summary>
    /// Places a sweep over the code's waterfall, from its erasure threshold or, on other channels, from the point of
    /// equal capacity.
    /// </summary>
    /// <param name="cancellationToken">Stops the threshold's computation.</param>
    /// <returns>About ten round values of the channel's parameter, ascending.</returns>
    public IReadOnlyList<double> SuggestParameters(CancellationToken cancellationToken = default) =>
        Waterfall.Around(_code, _options, cancellationToken);

    /// <summary>Simulates each channel parameter until a stop rule ends it.</summary>
    /// <param name="parameters">Values of the parameter that <see cref="ChannelKind"/> names.</param>
    /// <param name="progress">
    /// Gets the counts so far, on the calling thread: ten times a second, and before a cancellation is thrown.
    /// </param>
    /// <param name="cancellationToken">Stops the run.</param>
    /// <returns>The counts, in the order of the parameters.</returns>
    /// <exception cref="ArgumentOutOfRangeException">A parameter is out of range.</exception>
    public IReadOnlyList<ErrorCounts> Run(
        IEnumerable<double> parameters,
        IProgress<IReadOnlyList<ErrorCounts>>? progress = null,
        CancellationToken cancellationToken = default) =>
        Resume(parameters.Select(parameter => new ErrorCounts(parameter)), progress, cancellationToken);

    /// <summary>Carries on from earlier counts, and ends with those of an unbroken run.</summary>
    /// <param name="counts">
    /// Counts of the same code, channel, decoder and shard; the stop rules may have changed.
    /// </param>
    /// <param name="progress">As for <see cref="Run"/>.</param>
    /// <param name="cancellationToken">Stops the run.</param>
    /// <returns>The counts, in the same order.</returns>
    /// <exception cref="ArgumentException">A parameter is out of range, or the counts are of another code.</exception>
    public IReadOnlyList<ErrorCounts> Resume(
        IEnumerable<ErrorCounts> counts,
        IProgress<IReadOnlyList<ErrorCounts>>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ErrorCounts[] all = [.. counts];
        foreach (ErrorCounts point in all)
        {
            RequireParameter(point.Parameter);
            if (point.Frames < 0 || point.Bits != point.Frames * _code.InformationLength)
            {
                throw Require.Invalid(
                    nameof(counts), $"{point.Bits} bits in {point.Frames} frames are not counts of this code.");
            }
        }

        var workers = new IFrameWorker?[ThreadCount()];
        int together = _engine.SharesWorkBetweenPoints ? all.Length : 1;
        for (int first = 0; first < all.Length; first += together)
        {
            var group = new PointGroup(all[first..(first + together)], _options, _engine.BatchSize, _code);
            Simulate(group, workers, () =>
            {
                group.Snapshot().CopyTo(all, first);
                progress?.Report([.. all]);
            }, cancellationToken);
        }

        return all;
    }

    internal static FrameEngine CreateEngine(CoupledCode code, SimulationOptions options) =>
        options.Channel != ChannelKind.Bec ? new SoftEngine(code, options.Channel, options.Decoder, options.FixedCode)
        : SlicedErasureEngine.Suits(code) ? new SlicedErasureEngine(code, options.Decoder, options.FixedCode)
        : new FoldedErasureEngine(code, options.Decoder, options.FixedCode);

    private void RequireParameter(double parameter) => _ = _options.Channel switch
    {
        ChannelKind.Bec => new ErasureChannel(parameter),
        ChannelKind.Bsc => new SymmetricChannel(parameter),
        _ => (object)AwgnChannel.FromEbN0(parameter, _code.Rate),
    };

    private int ThreadCount()
    {
        long affordable = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2 / Math.Max(1, _engine.BytesPerWorker);
        return (int)Math.Clamp(affordable, 1, _options.Threads ?? Environment.ProcessorCount);
    }

    private void Simulate(PointGroup group, IFrameWorker?[] workers, Action report, CancellationToken cancellationToken)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        Task Start(int thread) => Task.Factory.StartNew(
            () => Work(group, ref workers[thread], stop),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);

        Task all = Task.WhenAll(Enumerable.Range(0, workers.Length).Select(Start));
        try
        {
            while (Task.WaitAny([all], ReportInterval) < 0)
            {
                report();
            }

            report();
        }
        finally
        {
            // Also reached when the caller's progress handler throws.
            stop.Cancel();
            all.GetAwaiter().GetResult();
        }

        cancellationToken.ThrowIfCancellationRequested();
    }

    private void Work(PointGroup group, ref IFrameWorker? worker, CancellationTokenSource stop)
    {
        try
        {
            while (!stop.IsCancellationRequested && group.Take() is { } batch)
            {
                worker ??= _engine.CreateWorker();
                worker.Run(_options.Shard.Batch(batch.Index), batch.Parameters, batch.Outcomes, stop.Token);
                group.Return(batch);
                if (group.IsComplete)
                {
                    stop.Cancel();
                }
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // The unfinished batch is not counted, so a resumed run repeats it.
        }
        catch
        {
            stop.Cancel();
            throw;
        }
    }
}
