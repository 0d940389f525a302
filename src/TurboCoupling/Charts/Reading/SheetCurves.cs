namespace TurboCoupling;

/// <summary>Tells apart the curves in a sheet of error rates, which may be several files joined.</summary>
internal static class SheetCurves
{
    private static readonly string[] ChannelFields = ["channel", "modulation", "coherence"];

    /// <summary>
    /// A sheet for each curve. A table under a repeated header carries on the curve before it, unless it is of
    /// another run, rate or channel, or measures a point again.
    /// </summary>
    public static Sheet[] Split(Sheet sheet)
    {
        var curves = new List<List<Sheet.Row>>();
        var measured = new HashSet<double>();
        foreach (Sheet.Row[] part in sheet.Rows.GroupBy(row => (row.Run, row.Table)).SelectMany(WithoutRepeats))
        {
            if (curves.Count == 0 || Origin(curves[^1][0]) != Origin(part[0]) || measured.Overlaps(part.Select(X)))
            {
                curves.Add([]);
                measured.Clear();
            }

            curves[^1].AddRange(part);
            measured.UnionWith(part.Select(X));
        }

        return [.. curves.Select(rows => new Sheet(rows))];
    }

    // Within a table, the second measurement of a point belongs to the second curve.
    private static IEnumerable<Sheet.Row[]> WithoutRepeats(IEnumerable<Sheet.Row> table) => table
        .GroupBy(X)
        .SelectMany(same => same.Index())
        .GroupBy(each => each.Index, (_, curve) => curve.Select(each => each.Item).ToArray());

    private static string? AxisField(Sheet.Row row) =>
        ChannelAxis.All.Select(axis => axis.Field).FirstOrDefault(row.Has);

    private static double X(Sheet.Row row) => row.Number(AxisField(row) ?? "the channel parameter");

    private static (int Run, string? Axis, string Rate, string Channel) Origin(Sheet.Row row) =>
        (row.Run, AxisField(row), row.Text("rate"), string.Join(' ', ChannelFields.Select(row.Text)));
}
