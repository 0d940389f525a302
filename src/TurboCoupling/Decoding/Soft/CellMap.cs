using System.Diagnostics.CodeAnalysis;

namespace TurboCoupling;

/// <summary>
/// Where the positions of a <see cref="Layout"/> lie among the cells of a block. A block is three planes of
/// <see cref="LaneShape.Cells"/>: inputs, upper parities and lower parities. The lower trellis reads its inputs from
/// the first plane, so a last few cells hold what only it needs: a known zero and its tail inputs.
/// </summary>
internal sealed class CellMap
{
    public const int Inputs = 0, UpperParities = 1, LowerParities = 2, Planes = 3;

    private readonly int[] _steps, _cellOfPosition, _origins, _information, _links, _toLower, _toUpper;

    public CellMap(Layout layout, LaneShape shape)
    {
        Shape = shape;
        _steps = shape.CellsInOrder();
        _cellOfPosition = new int[layout.Component.WordLength];
        _origins = new int[BlockLength(shape) / shape.Frames];
        _information = new int[layout.Information(0).Length];
        _links = new int[2 * layout.LinkCount];
        _toLower = [.. Enumerable.Repeat(Start(Planes), shape.Cells)];
        _toUpper = [.. Enumerable.Repeat(shape.Cells, shape.Cells)];
        PlaceWord(layout.Component);
        Adopt(layout);
    }

    public LaneShape Shape { get; }

    public Layout Layout { get; private set; }

    /// <summary>
    /// For each cell, the index of its bit among those that an unpadded block sends. The index after the last stands
    /// for a known zero, and the next for a bit that is not sent.
    /// </summary>
    public ReadOnlySpan<int> Origins => _origins;

    /// <summary>The link sources for the distances 1 to m, and then the link targets likewise.</summary>
    public ReadOnlySpan<int> Links => _links;

    /// <summary>For each input cell of the lower trellis, the cell of the block that it reads.</summary>
    public ReadOnlySpan<int> ToLower => _toLower;

    /// <summary>For each cell of the input plane, that of the lower trellis, or else the one after its last.</summary>
    public ReadOnlySpan<int> ToUpper => _toUpper;

    /// <summary>The values in a block.</summary>
    public static int BlockLength(LaneShape shape) =>
        (Planes * shape.Values) + SoftRows.Pad((1 + RscCode.MaxMemory) * shape.Frames);

    /// <summary>The values of a plane within a block.</summary>
    public Range Plane(int plane) => (plane * Shape.Values)..((plane + 1) * Shape.Values);

    public ReadOnlySpan<int> Information(int block) => _information.AsSpan(0, Layout.Information(block).Length);

    public int Cell(int position) => _cellOfPosition[position];

    /// <summary>Takes another draw of the same shape, in place.</summary>
    [MemberNotNull(nameof(Layout))]
    public void Adopt(Layout layout)
    {
        Layout = layout;
        TraceOrigins();
        Permute.Gather(_cellOfPosition, layout.Information(0), _information.AsSpan());
        for (int distance = 1; distance <= layout.Memory; distance++)
        {
            Span<int> links = _links.AsSpan((distance - 1) * layout.LinksPerNeighbour);
            Permute.Gather(_cellOfPosition, layout.LinkSources(distance), links);
            Permute.Gather(_cellOfPosition, layout.LinkTargets(distance), links[layout.LinkCount..]);
        }

        ReadOnlySpan<int> lower = _steps.AsSpan(^layout.Component.LowerSteps);
        ReadOnlySpan<int> permutation = layout.Component.Permutation;
        for (int step = 0; step < permutation.Length; step++)
        {
            int upper = Cell(permutation[step]);
            (_toLower[lower[step]], _toUpper[upper]) = (upper, lower[step]);
        }
    }

    private int Start(int plane) => plane * Shape.Cells;

    private void PlaceWord(TurboCode code)
    {
        ReadOnlySpan<int> upper = _steps.AsSpan(^code.UpperSteps), lower = _steps.AsSpan(^code.LowerSteps);
        int k = code.InputLength;
        for (int step = 0; step < k; step++)
        {
            _cellOfPosition[step] = Start(Inputs) + upper[step];
            _cellOfPosition[code.UpperParityStart + step] = Start(UpperParities) + upper[step];
            _cellOfPosition[code.LowerParityStart + step] = Start(LowerParities) + lower[step];
        }

        for (int i = 0; k + i < upper.Length; i++)
        {
            _cellOfPosition[code.UpperTailStart + (2 * i)] = Start(Inputs) + upper[k + i];
            _cellOfPosition[code.UpperTailStart + (2 * i) + 1] = Start(UpperParities) + upper[k + i];
        }

        for (int i = 0; k + i < lower.Length; i++)
        {
            _cellOfPosition[code.LowerTailStart + (2 * i)] = _toLower[lower[k + i]] = Start(Planes) + 1 + i;
            _cellOfPosition[code.LowerTailStart + (2 * i) + 1] = Start(LowerParities) + lower[k + i];
        }
    }

    private void TraceOrigins()
    {
        // Cells that no position has are spare steps, and so known zeros.
        int knownZero = Layout.SentLength(0), sent = 0;
        _origins.AsSpan().Fill(knownZero);
        foreach (int cell in _cellOfPosition)
        {
            _origins[cell] = knownZero + 1;
        }

        foreach (int position in Layout.TrailingZeros(0))
        {
            _origins[Cell(position)] = knownZero;
        }

        foreach (int position in Layout.Information(0))
        {
            _origins[Cell(position)] = sent++;
        }

        foreach (int position in Layout.SentChecks)
        {
            _origins[Cell(position)] = sent++;
        }
    }
}
