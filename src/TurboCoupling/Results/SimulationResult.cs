using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// The counts of a simulation, with the settings that identify it: what <c>tcc simulate</c> saves and <c>tcc merge</c>
/// adds up. Immutable.
/// </summary>
/// <example><code>SimulationResult.Merge(paths.Select(SimulationResult.Load)).Save("all.json")</code></example>
public sealed class SimulationResult
{
    /// <summary>Describes the counts that a <see cref="Simulator"/> has returned.</summary>
    /// <param name="code">The simulator's code.</param>
    /// <param name="options">Its options.</param>
    /// <param name="counts">The counts, one for each point.</param>
    /// <exception cref="ArgumentException">A point appears twice, or the counts are of another code.</exception>
    [OverloadResolutionPriority(1)]
    public SimulationResult(CoupledCode code, SimulationOptions options, IEnumerable<ErrorCounts> counts)
        : this(new FrameFormat(code), options, counts)
    {
    }

    /// <summary>Describes the counts of a <see cref="Simulator"/> whose frames are more than a codeword.</summary>
    /// <param name="format">The simulator's frames.</param>
    /// <param name="options">Its options.</param>
    /// <param name="counts">The counts, one for each point.</param>
    /// <exception cref="ArgumentException">A point appears twice, or the counts are of other frames.</exception>
    public SimulationResult(FrameFormat format, SimulationOptions options, IEnumerable<ErrorCounts> counts)
        : this(
            RunSettings.Of(
                format ?? throw new ArgumentNullException(nameof(format)),
                options ?? throw new ArgumentNullException(nameof(options))),
            Require.Items(counts),
            [options.Shard.Index],
            [])
    {
        if (Counts.DistinctBy(point => point.Parameter).Count() < Counts.Count
            || Counts.Any(point => point.Bits != point.Frames * format.InformationLength))
        {
            throw Require.Invalid(nameof(counts), $"The counts must be of {format}, and each point appear once.");
        }
    }

    /// <summary>With no revisions, the decoder is the current one.</summary>
    internal SimulationResult(
        RunSettings settings, IEnumerable<ErrorCounts> counts, IEnumerable<int> shards, IEnumerable<int> revisions)
    {
        Settings = settings;
        Counts = [.. counts];
        Shards = [.. shards.Order()];
        SoftDecoderRevisions = settings.Channel == ChannelKind.Bec
            ? []
            : [.. revisions.DefaultIfEmpty(Simulator.SoftDecoderRevision).Distinct().Order()];
    }

    /// <summary>The counts of each point.</summary>
    public IReadOnlyList<ErrorCounts> Counts { get; }

    /// <summary>The kind of channel.</summary>
    public ChannelKind Channel => Settings.Channel;

    /// <summary>The channel for people, with its modulation and coherence; the wording may change.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public string ChannelName => Settings.ChannelName;

    /// <summary>The constellation; BPSK on channels that have none.</summary>
    public Modulation Modulation => Settings.Model.Modulation;

    /// <summary>The symbols that a fade lasts; 1 without fading.</summary>
    public int Coherence => Settings.Model.Coherence;

    /// <summary>Whether each block's bits were shuffled before they were mapped.</summary>
    public bool HasBitInterleaver => Settings.Model.HasBitInterleaver;

    /// <summary>Whether the frames are transport blocks, whose CRCs give a verdict.</summary>
    public bool HasCrc => Settings.HasCrc;

    /// <summary>The code's ensemble.</summary>
    public Ensemble Ensemble => Settings.Ensemble;

    /// <summary>The code's K.</summary>
    public int BlockLength => Settings.BlockLength;

    /// <summary>The code's L.</summary>
    public int ChainLength => Settings.ChainLength;

    /// <summary>The decoder's W, if it has a window.</summary>
    public int? Window => Settings.Window;

    /// <summary>The code's true rate.</summary>
    public double Rate => Settings.Rate;

    /// <summary>The code's true λ.</summary>
    public double Lambda => Settings.Lambda;

    /// <summary>The indices of the shards whose frames are counted: one, or several after a merge.</summary>
    public IReadOnlyList<int> Shards { get; }

    /// <summary>How many shards the run has.</summary>
    public int ShardCount => Settings.ShardCount;

    /// <summary>
    /// The values of <see cref="Simulator.SoftDecoderRevision"/> that made the counts, ascending: several if they are
    /// mixed, and none on the erasure channel.
    /// </summary>
    public IReadOnlyList<int> SoftDecoderRevisions { get; }

    /// <summary>A sentence for people if another revision of the soft decoder made any counts; else null.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public string? RevisionNote => SoftDecoderRevisions.All(revision => revision == Simulator.SoftDecoderRevision)
        ? null
        : $"The counts {(SoftDecoderRevisions.Count > 1 ? "mix revisions" : "are from revision")} "
            + $"{string.Join(" and ", SoftDecoderRevisions)} of the soft decoder; "
            + $"the current one is {Simulator.SoftDecoderRevision}.";

    internal RunSettings Settings { get; }

    /// <summary>The file that it was read from, for messages.</summary>
    internal string? Source { get; init; }

    /// <summary>The revisions that have counted a frame.</summary>
    internal IEnumerable<int> RevisionsInUse => Counts.Any(point => point.Frames > 0) ? SoftDecoderRevisions : [];

    /// <summary>Reads a saved result of this or an earlier release.</summary>
    /// <param name="path">The file.</param>
    /// <returns>The result.</returns>
    /// <exception cref="InvalidDataException">
    /// The file is no simulation, is damaged, or is of a later format.
    /// </exception>
    /// <exception cref="IOException">It cannot be read.</exception>
    public static SimulationResult Load(string path) => InputFile.Read(path, stream => Read(stream, path));

    /// <summary>Reads a result from a stream, as <see cref="Load"/> does.</summary>
    /// <param name="stream">The JSON. It is read to its end and left open.</param>
    /// <param name="name">What the messages of <see cref="Merge"/> call it.</param>
    /// <returns>The result.</returns>
    /// <exception cref="InvalidDataException">It is no simulation, is damaged, or is of a later format.</exception>
    public static SimulationResult Read(Stream stream, string? name = null)
    {
        var (settings, results) = ResultJson.Parse(ResultJson.ReadText(stream));
        return ResultFile.Read(settings, results, name);
    }

    /// <summary>Adds up the shards of one run.</summary>
    /// <param name="parts">Results of shards, or of earlier merges.</param>
    /// <param name="warn">Is told of missing or unfinished shards, and of the sum's <see cref="RevisionNote"/>.</param>
    /// <returns>The sum, with the stop rules of the first part.</returns>
    /// <exception cref="ArgumentException">
    /// There is no part, their settings differ, or a shard appears twice.
    /// </exception>
    public static SimulationResult Merge(IEnumerable<SimulationResult> parts, Action<string>? warn = null) =>
        new ShardSum(Require.Items(parts)).Add(warn);

    /// <summary>Saves <see cref="ToJson"/>, whole or not at all.</summary>
    /// <param name="path">The file.</param>
    /// <param name="overwrite">
    /// Whether to replace anything that is there. Otherwise only a part of this result is, such as an earlier merge.
    /// </param>
    /// <exception cref="FileConflictException">The file holds something else, and may not be replaced.</exception>
    /// <exception cref="IOException">It cannot be written, and is as it was.</exception>
    public void Save(string path, bool overwrite = false)
    {
        if (!overwrite && new OutputTarget(path).HasContent && !Includes(path))
        {
            throw new FileConflictException($"'{path}' holds something else.");
        }

        OutputFile.Replace(path, ToJson());
    }

    /// <summary>The settings and every point's counts, rates and intervals, at full precision.</summary>
    /// <returns>The JSON that <see cref="Read"/> reads.</returns>
    public string ToJson() => ResultFile.ToJson(this);

    /// <summary>The points of <see cref="ToJson"/>, a row each, under a header.</summary>
    /// <returns>The CSV.</returns>
    public string ToCsv() => ResultFile.ToCsv(this);

    /// <summary>Names the code and the decoder for people; the wording may change.</summary>
    /// <returns>One line.</returns>
    public override string ToString() => Settings.RateMatching?.Describe(BlockLength)
        ?? $"{Ensemble}, K = {BlockLength}"
            + (ChainLength > 1 ? $", L = {ChainLength}" : "")
            + (Window is int window ? $", W = {window}" : "");

    private bool Includes(string path)
    {
        bool IsCovered(ErrorCounts point) =>
            Counts.Any(now => now.Parameter == point.Parameter && now.Frames >= point.Frames);

        try
        {
            SimulationResult old = Load(path);
            return old.Settings.DifferenceFrom(Settings, "") is null
                && old.Shards.All(Shards.Contains)
                && old.Counts.All(IsCovered)
                && old.RevisionsInUse.All(SoftDecoderRevisions.Contains);
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }
}
