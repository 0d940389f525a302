using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// Measures error rates by Monte-Carlo simulation, on all cores. The counts of a point that ends by frames or errors
/// depend only on the code, its seed and the options: not on the threads, the other points, or on being resumed.
/// Thread-safe.
/// </summary>
/// <example><code>new Simulator(code).Run([0.70, 0.71])[0].Ber.Value</code></example>
public sealed class Simulator
{
    private readonly FrameFormat _format;
    private readonly SimulationOptions _options;
    private readonly ChannelModel _channel;
    private readonly FrameEngine _engine;
    private readonly StallModel _stalls;

    /// <summary>Checks the settings; nothing large is allocated until <c>Run</c>.</summary>
    /// <param name="code">The code, whose seed also picks the data and the noise.</param>
    /// <param name="options">The channel, decoder and stop rules; by default the BEC, to 100 stalls.</param>
    /// <exception cref="ArgumentException">
    /// The window is too small, a frame too large, or a setting does not apply to the channel.
    /// </exception>
    [OverloadResolutionPriority(1)]
    [SuppressMessage("ApiDesign", "RS0027", Justification = "Its default is released.")]
    public Simulator(CoupledCode code, SimulationOptions? options = null)
        : this(new FrameFormat(code), options ?? new SimulationOptions())
    {
    }

    /// <summary>Checks the settings for frames that are more than a codeword.</summary>
    /// <param name="format">The frames.</param>
    /// <param name="options">The channel, decoder and stop rules.</param>
    /// <exception cref="ArgumentException">A setting does not apply to the channel or the frames.</exception>
    public Simulator(FrameFormat format, SimulationOptions options)
    {
        ArgumentNullException.ThrowIfNull(format);
        ArgumentNullException.ThrowIfNull(options);
        (_format, _options, _channel) = (format, options, ChannelModel.Of(options, format));
        format.Code.RequireWholeFrame();
        options.Decoder.WindowFor(format.Code);

        _engine = format.CreateEngine(options);
        _stalls = new StallModel(format, options);
    }

    /// <summary>
    /// The revision of the soft decoder. It rises when a release changes the counts on any channel but the erasure
    /// channel, whose counts never change. A <see cref="SimulationResult"/> records it.
    /// </summary>
    public static int SoftDecoderRevision => 3;

    /// <summary>
    /// Places a sweep over the code's waterfall, from its erasure threshold or, on other channels, from the point of
    /// equal capacity. In block fading it reaches on to where a block's outage probability is 1e-3.
    /// </summary>
    /// <param name="cancellationToken">Stops the threshold's computation.</param>
    /// <returns>About ten round values of the channel's parameter, ascending.</returns>
    /// <exception cref="InvalidOperationException">
    /// The channel is a custom one, whose capacity is not known.
    /// </exception>
    public IReadOnlyList<double> SuggestParameters(CancellationToken cancellationToken = default) =>
        _channel.Custom is { } custom
            ? throw new InvalidOperationException($"The capacity of '{custom.Name}' is not known; choose the sweep.")
            : Waterfall.Around(_format, _options, cancellationToken);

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
    /// Counts of the same code, channel, decoder and shard; the stop rules may have changed. Counts without their
    /// <see cref="ErrorCounts.StalledFrames"/> get them if their frames take only seconds to simulate again.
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
        ErrorCounts[] all = Require.Items(counts);
        foreach (ErrorCounts point in all)
        {
            _ = CapacityAt(point.Parameter);
            if (point.Frames < 0 || point.Bits != point.Frames * _format.InformationLength)
            {
                throw Require.Invalid(
                    nameof(counts), $"{point.Bits} bits in {point.Frames} frames are not counts of this code.");
            }
        }

        var counter = new FrameCounter(_format, _stalls, _engine.BatchSize, _engine.DrawSize);
        var runner = new PointRunner(_engine, counter, _options);
        void Report() => progress?.Report([.. all]);
        try
        {
            Complete(all, counter.DrawSize, runner, Report, cancellationToken);
        }
        catch (OperationCanceledException)
        {
            Report();
            throw;
        }

        var rule = StopRule.For(_format, _options, counter.BatchSize, counter.DrawSize);
        runner.Advance(all, [.. all.Select(_ => rule)], _options.Time, Report, cancellationToken);
        return all;
    }

    // Also refuses a parameter that is out of range.
    internal double CapacityAt(double parameter) => _channel.CapacityAt(parameter, _format.Rate);

    /// <summary>
    /// Gives each point its forecast. Counts from an older file lack their stalls and draws, and get them by simulating
    /// their frames again, if that is quick.
    /// </summary>
    private void Complete(
        ErrorCounts[] all, int drawSize, PointRunner runner, Action report, CancellationToken cancellation)
    {
        ErrorCounts Fresh(ErrorCounts point) => new(point.Parameter)
        {
            StalledFrames = 0,
            Draws = new DrawCounts(0, drawSize, 0, 0, 0),
        };

        long quick = StopRule.QuickFrames(_format, _options.Channel);
        int[] lacking = [.. Enumerable.Range(0, all.Length).Where(i =>
            all[i] is { StalledFrames: null } or { Draws: null } && all[i].Frames <= quick)];
        ErrorCounts[] again = [.. lacking.Select(i => Fresh(all[i]))];
        if (lacking.Any(i => all[i].Frames > 0))
        {
            StopRule[] rules = [.. lacking.Select(i => new StopRule(all[i].Frames))];
            runner.Advance(again, rules, time: null, report, cancellation);
        }

        foreach (var (i, recount) in lacking.Zip(again))
        {
            // Counts of another decoder do not come out the same, and stay as they are.
            if ((recount.BitErrors, recount.FrameErrors) == (all[i].BitErrors, all[i].FrameErrors))
            {
                all[i] = all[i] with { StalledFrames = recount.StalledFrames, Draws = recount.Draws };
            }
        }

        for (int i = 0; i < all.Length; i++)
        {
            all[i] = all[i] with
            {
                Draws = drawSize == 1 ? DrawCounts.OfIndependent(all[i]) : all[i].Draws,
                Forecast = _stalls.Forecast(all[i].Parameter, cancellation),
            };
        }
    }
}
