using System.ComponentModel;

namespace TurboCoupling;

/// <summary>Points of a <see cref="ResultChart"/> that are joined by a line.</summary>
/// <param name="Label">Its name in the legend; empty for none.</param>
/// <param name="Points">The points, in any order.</param>
public sealed record ChartCurve(string Label, IReadOnlyList<ChartPoint> Points)
{
    /// <summary>Whether the points are marked, as measured ones are by default.</summary>
    public bool Markers { get; init; } = true;
}

/// <summary>A point of a <see cref="ChartCurve"/>.</summary>
/// <param name="X">Its place on the horizontal axis.</param>
/// <param name="Y">Its value.</param>
/// <param name="Low">The lower end of the value's interval, if it has one.</param>
/// <param name="High">The upper end.</param>
public readonly record struct ChartPoint(double X, double Y, double? Low = null, double? High = null)
{
    /// <summary>Whether it is in doubt, for the reason in <see cref="ResultChart.Note"/>.</summary>
    public bool IsHollow { get; init; }
}

/// <summary>A labelled line across a <see cref="ResultChart"/>, such as a threshold or the capacity.</summary>
/// <param name="Label">Its name.</param>
/// <param name="Value">Where it crosses its axis.</param>
public sealed record ChartLimit(string Label, double Value)
{
    /// <summary>Whether it is horizontal; by default it is vertical.</summary>
    public bool IsHorizontal { get; init; }

    /// <summary>The index of the curve that it belongs to, if any.</summary>
    public int? Curve { get; init; }
}

/// <summary>The error rates that a chart shows.</summary>
public enum ChartMetric
{
    /// <summary>Those of bits.</summary>
    Ber,

    /// <summary>Those of frames.</summary>
    Fer,

    /// <summary>Both.</summary>
    Both,
}

/// <summary>What a chart of thresholds can vary.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public enum ThresholdParameter
{
    /// <summary>The coupling memory m.</summary>
    Memory,

    /// <summary>The design rate.</summary>
    Rate,

    /// <summary>ρ, the share of parity that is sent.</summary>
    Rho,

    /// <summary>The coupling ratio λ.</summary>
    Lambda,

    /// <summary>The repetition factor q.</summary>
    Repetition,
}
