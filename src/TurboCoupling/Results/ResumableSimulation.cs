using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// A simulation that carries on from a file, and saves to it every second and at its end. It holds the file against
/// other runs until it is disposed. One for each thread, though any may read <see cref="Result"/>.
/// </summary>
/// <example><code>using var simulation = new ResumableSimulation(code, options, [0.70], "run.json");</code></example>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The first argument tells the constructors apart.")]
public sealed class ResumableSimulation : IDisposable
{
    private readonly FrameFormat _format;
    private readonly SimulationOptions _options;
    private readonly CheckpointFile? _file;
    private readonly SimulationResult? _stored;
    private readonly ErrorCounts[] _start;

    /// <summary>Checks the settings, takes hold of the file, and reads the counts that it has for the points.</summary>
    /// <param name="code">The code.</param>
    /// <param name="options">The options. The stop rules and the threads may differ from those of the file.</param>
    /// <param name="parameters">The points. Others that the file holds stay in it.</param>
    /// <param name="path">The file, which need not exist; null to save nothing.</param>
    /// <param name="warn">
    /// Is told of the file's <see cref="SimulationResult.RevisionNote"/>, and when saving along the way starts to fail.
    /// </param>
    /// <exception cref="ArgumentException">As for <see cref="SimulationOptions.Validate"/>.</exception>
    /// <exception cref="InvalidDataException">The file is no result, or is from other settings.</exception>
    /// <exception cref="FileConflictException">Another run holds it.</exception>
    /// <exception cref="IOException">It cannot be written.</exception>
    [OverloadResolutionPriority(1)]
    public ResumableSimulation(
        CoupledCode code,
        SimulationOptions options,
        IEnumerable<double> parameters,
        string? path = null,
        Action<string>? warn = null)
        : this(new FrameFormat(code), options, parameters, path, warn)
    {
    }

    /// <summary>The same for frames that are more than a codeword.</summary>
    /// <param name="format">The frames.</param>
    /// <param name="options">The options.</param>
    /// <param name="parameters">The points.</param>
    /// <param name="path">The file; null to save nothing.</param>
    /// <param name="warn">Is told what may be amiss.</param>
    public ResumableSimulation(
        FrameFormat format,
        SimulationOptions options,
        IEnumerable<double> parameters,
        string? path = null,
        Action<string>? warn = null)
    {
        ArgumentNullException.ThrowIfNull(options);
        double[] points = [.. parameters.Distinct()];
        options.RequireFits(format, points);
        (_format, _options) = (format, options);
        var settings = RunSettings.Of(format, options);
        _file = path is null
            ? null
            : new(path, error => warn?.Invoke($"{error.Message} The run goes on, and saving is tried again."));
        try
        {
            _stored = _file is { HasContent: true } ? Load(path!, settings, warn) : null;
        }
        catch
        {
            Dispose();
            throw;
        }

        var known = (_stored?.Counts ?? []).ToDictionary(point => point.Parameter);
        _start = Array.ConvertAll(points, point => known.GetValueOrDefault(point, new ErrorCounts(point)));
        Result = Describe(settings, _start);
    }

    /// <summary>The counts of the points so far, also after a cancellation or a failed save.</summary>
    public SimulationResult Result { get; private set; }

    /// <summary>The file that the code's interleaver came from, to be noted among the settings.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public string? InterleaverFile
    {
        get;
        init
        {
            field = value;
            Result = Describe(RunSettings.Of(_format, _options, value), _start);
        }
    }

    /// <summary>Simulates until the stop rules end every point, with the counts of an unbroken run.</summary>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the run. The counts are saved before the cancellation is thrown.</param>
    /// <returns>The <see cref="Result"/>.</returns>
    /// <exception cref="IOException">The last save failed, for some seconds.</exception>
    public SimulationResult Run(IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        void Update(IReadOnlyList<ErrorCounts> counts)
        {
            Result = Describe(Result.Settings, counts);
            progress?.Report(counts.Select(ShareDone).DefaultIfEmpty(1).Average());
            _file?.SaveIfDue(FileText);
        }

        try
        {
            var updates = new CallbackProgress<IReadOnlyList<ErrorCounts>>(Update);
            Update(new Simulator(_format, _options).Resume(Result.Counts, updates, cancellationToken));
        }
        catch (OperationCanceledException)
        {
            _file?.SaveLast(FileText());
            throw;
        }

        _file?.SaveLast(FileText());
        return Result;
    }

    /// <summary>Lets go of the file.</summary>
    public void Dispose() => _file?.Dispose();

    private SimulationResult Load(string path, RunSettings settings, Action<string>? warn)
    {
        SimulationResult stored = SimulationResult.Load(_file!.Path);
        int shard = _options.Shard.Index;
        string? difference = stored.Settings.DifferenceFrom(settings, "now")
            ?? (stored.Shards.SequenceEqual([shard])
                ? null
                : $"it holds shard {string.Join(", ", stored.Shards)}, not {shard}");
        if (difference is not null)
        {
            throw BadData.Because($"'{path}' is from other settings: {difference}.\nUse those, or another file.");
        }

        if (stored.RevisionNote is { } note)
        {
            warn?.Invoke($"'{path}': {note}");
        }

        return stored;
    }

    private SimulationResult Describe(RunSettings settings, IReadOnlyList<ErrorCounts> counts)
    {
        long resumed = _start.Sum(point => point.Frames);
        IEnumerable<int> before = resumed > 0 ? _stored!.SoftDecoderRevisions : [];
        IEnumerable<int> since = counts.Sum(point => point.Frames) > resumed ? [Simulator.SoftDecoderRevision] : [];
        return new(settings, counts, [_options.Shard.Index], before.Concat(since));
    }

    // The run, followed by the stored points that it did not ask for.
    private string FileText() => new SimulationResult(
        Result.Settings,
        Result.Counts.UnionBy(_stored?.Counts ?? [], point => point.Parameter),
        Result.Shards,
        Result.RevisionsInUse.Concat(_stored?.RevisionsInUse ?? [])).ToJson();

    /// <summary>How far a point has come towards the nearest of its limits.</summary>
    private double ShareDone(ErrorCounts point)
    {
        long counted = point.ErrorsTowardsLimit(_options.CountsOnlyStalls);
        double errors = _options.FrameErrors > 0 ? (double)counted / _options.FrameErrors : 0;
        double frames = (double)point.Frames * _options.Shard.Count / _options.Frames ?? 0;
        double time = point.Seconds / _options.Time?.TotalSeconds ?? 0;
        return Math.Min(1, Math.Max(errors, Math.Max(frames, time)));
    }
}
