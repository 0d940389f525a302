using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// Folds the trellises of a block into 256 consecutive segments, one to a lane, so that a single frame fills the
/// vector unit. Each position of the layout becomes a cell of four planes: upper inputs, upper parities, lower parities
/// and lower inputs.
/// </summary>
/// <remarks>Spare steps go before the start as known zeros, which leave the encoder in state 0.</remarks>
internal sealed class Folding
{
    public const int UpperInputs = 0, UpperParities = 1, LowerParities = 2, LowerInputs = 3, Planes = 4;

    private readonly int[] _cellOfPosition;

    public Folding(Layout layout)
    {
        Rows = RowsFor(layout.Component);
        _cellOfPosition = new int[layout.Component.WordLength];
        Twins = new int[Planes * CellsPerPlane];
        Links = new Link[layout.LinkCount == 0 ? 0 : LowerInputs * CellsPerPlane];
        Linked = new BitRows(LowerInputs * Rows);
        Spare = new BitRows(Planes * Rows);
        Adopt(layout);
    }

    public Layout Layout { get; private set; }

    /// <summary>The rows of a plane: the steps of a segment.</summary>
    public int Rows { get; }

    public int CellsPerPlane => Rows * BitRows.Lanes;

    /// <summary>For each input cell, the same bit in the other trellis. A tail input is its own twin.</summary>
    public int[] Twins { get; }

    /// <summary>For each <see cref="Linked"/> cell, the same bit in another block.</summary>
    public Link[] Links { get; }

    /// <summary>The cells shared with another block. Lower inputs hear of it through their twins.</summary>
    public BitRows Linked { get; }

    /// <summary>The rows, from the first, that hold all <see cref="Linked"/> cells.</summary>
    public int LinkedRows => Layout.LinkCount == 0 ? 0 : (Layout.LinksParity ? LowerInputs : UpperParities) * Rows;

    /// <summary>The cells that stand before the start of a trellis.</summary>
    public BitRows Spare { get; }

    public static int RowsFor(TurboCode component) => (component.MaxSteps + BitRows.Lanes - 1) / BitRows.Lanes;

    /// <summary>The cell of a position of the <see cref="TurboCode"/> word; for an input, the upper one.</summary>
    public int Cell(int position) => _cellOfPosition[position];

    /// <summary>Takes another draw of the same shape, in place.</summary>
    [System.Diagnostics.CodeAnalysis.MemberNotNull(nameof(Layout))]
    public void Adopt(Layout layout)
    {
        Layout = layout;
        TurboCode code = layout.Component;
        Spare.All.Clear();
        PlaceTrellis(UpperInputs, UpperParities, code.UpperSteps, code.UpperParityStart, code.UpperTailStart);
        PlaceTrellis(LowerInputs, LowerParities, code.LowerSteps, code.LowerParityStart, code.LowerTailStart);

        Span<Row> linked = Linked.All;
        linked.Clear();
        for (int distance = 1; distance <= layout.Memory; distance++)
        {
            ReadOnlySpan<int> sources = layout.LinkSources(distance), targets = layout.LinkTargets(distance);
            for (int i = 0; i < sources.Length; i++)
            {
                int source = Cell(sources[i]), target = Cell(targets[i]);
                Links[source] = new Link(target, distance);
                Links[target] = new Link(source, -distance);
                BitRows.Set(linked, source);
                BitRows.Set(linked, target);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlaceTrellis(int inputPlane, int parityPlane, int steps, int parityStart, int tailStart)
    {
        TurboCode code = Layout.Component;
        int step = steps - CellsPerPlane;
        for (int lane = 0; lane < BitRows.Lanes; lane++)
        {
            for (int cell = lane; cell < CellsPerPlane; cell += BitRows.Lanes, step++)
            {
                int input = (inputPlane * CellsPerPlane) + cell, parity = (parityPlane * CellsPerPlane) + cell;
                Twins[input] = input;
                if (step < 0)
                {
                    BitRows.Set(Spare.All, input);
                    BitRows.Set(Spare.All, parity);
                }
                else if (step >= code.InputLength)
                {
                    _cellOfPosition[tailStart + (2 * (step - code.InputLength))] = input;
                    _cellOfPosition[tailStart + (2 * (step - code.InputLength)) + 1] = parity;
                }
                else if (inputPlane == UpperInputs)
                {
                    (_cellOfPosition[step], _cellOfPosition[parityStart + step]) = (input, parity);
                }
                else
                {
                    int upper = Cell(code.Permutation[step]);
                    (Twins[input], Twins[upper], _cellOfPosition[parityStart + step]) = (upper, input, parity);
                }
            }
        }
    }

    /// <summary>A cell of the block that lies <paramref name="Distance"/> further along the chain.</summary>
    internal readonly record struct Link(int Cell, int Distance);
}
