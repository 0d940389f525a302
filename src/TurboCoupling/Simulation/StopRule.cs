using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>When one shard's point has the frames or errors that it needs. It looks at counts, never at time.</summary>
/// <param name="Frames">The frames that end the point.</param>
/// <param name="FrameErrors">The frame errors that end it, once it has <paramref name="FloorFrames"/>.</param>
/// <param name="FloorFrames">The frames before which errors that are no stalls do not end it.</param>
/// <param name="DrawFrames">The frames before which stalls do not end it, unless every frame has stalled.</param>
internal readonly record struct StopRule(
    long Frames, long FrameErrors = long.MaxValue, long FloorFrames = 0, long DrawFrames = 0)
{
    // The interval rests on the variance between draws of the code, and this many are chosen to give a fair one.
    private const int FewestDraws = 20;

    public static StopRule For(FrameFormat format, SimulationOptions options, int batchSize, int drawSize)
    {
        var rule = new StopRule(
            options.Frames is long frames ? options.Shard.ShareOf(frames, batchSize) : long.MaxValue,
            options.FrameErrors > 0 ? options.FrameErrors : long.MaxValue);
        bool isOpenEnded = options is { Frames: null, Time: null };
        return !options.CountsOnlyStalls ? rule : rule with
        {
            FloorFrames = isOpenEnded ? QuickFrames(format, options.Channel) : long.MaxValue,
            DrawFrames = FewestDraws * drawSize,
        };
    }

    /// <summary>The frames that one core simulates in seconds.</summary>
    public static long QuickFrames(FrameFormat format, ChannelKind channel) =>
        (channel == ChannelKind.Bec ? 500_000_000 : 50_000_000) / Math.Max(1, format.InformationLength);

    public bool IsMet(ErrorCounts point) => IsMet(point.Frames, point.FrameErrors, point.StalledFrames);

    /// <summary>Where the stalls are not known, every frame error counts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsMet(long frames, long frameErrors, long? stalledFrames) =>
        frames >= Frames || (frameErrors >= FrameErrors && ErrorsCount(frames, stalledFrames));

    /// <summary>Whether errors on the floor may end the point, or enough of its errors are stalls.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool ErrorsCount(long frames, long? stalledFrames) =>
        frames >= FloorFrames
        || stalledFrames is not long stalled
        || (stalled >= FrameErrors && (frames >= DrawFrames || stalled == frames));
}
