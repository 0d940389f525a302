namespace TurboCoupling.Cli;

/// <summary>A figure, apart from how it is drawn. All its text is shown as given.</summary>
internal sealed record Chart(string Title, string XLabel, string YLabel, IReadOnlyList<Curve> Curves)
{
    public bool LogX { get; init; }

    public bool LogY { get; init; }

    public IReadOnlyList<Limit> Limits { get; init; } = [];
}

/// <summary>Points joined by a line. Curves differ in colour, dash and marker, so any one tells them apart.</summary>
internal sealed record Curve(string Label, IReadOnlyList<ChartPoint> Points)
{
    public bool Markers { get; init; } = true;
}

/// <summary>A value with an optional interval. On a log axis, 0 is drawn in the <see cref="ZeroBand"/>.</summary>
internal readonly record struct ChartPoint(double X, double Y, double? Low = null, double? High = null);

/// <summary>A labelled line across the figure, such as a threshold or the capacity.</summary>
internal sealed record Limit(string Label, double Value)
{
    public bool IsHorizontal { get; init; }

    /// <summary>The index of the curve whose colour it takes; black when it belongs to none.</summary>
    public int? Curve { get; init; }
}
