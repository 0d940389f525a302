namespace TurboCoupling;

/// <summary>One trellis of a <see cref="TotalsMap"/>. The rows of its tail follow those of its segments.</summary>
internal sealed class TrellisCells(Trellis trellis, SoftLanes lanes)
{
    public Trellis Trellis => trellis;

    /// <summary>The rows before the tail.</summary>
    public int Rows { get; } = lanes.Rows(trellis);

    /// <summary>Row by row, the cell that each segment reads.</summary>
    public int[] Inputs { get; } = new int[(lanes.Rows(trellis) + trellis.TailSteps) * lanes.Segments];

    /// <summary>For each row, the first cell of its parities, or <see cref="TotalsMap.Punctured"/>.</summary>
    public int[] Parities { get; } = new int[lanes.Rows(trellis) + trellis.TailSteps];

    /// <summary>For each row, whether all its inputs are zeros.</summary>
    public bool[] IsShortened { get; } = new bool[lanes.Rows(trellis) + trellis.TailSteps];

    /// <summary>Whether its parities get extrinsics, as they must if other trellises read some.</summary>
    public bool DecodesParities { get; set; }

    /// <summary>Whether it reads some bit more than once.</summary>
    public bool RepeatsBits { get; set; }

    /// <summary>Whether every row of steps reads a single row of cells.</summary>
    public bool ReadsRows()
    {
        for (int i = 0; i < Inputs.Length; i++)
        {
            if (((Inputs[i] ^ Inputs[i & -lanes.Segments]) & -lanes.Segments) != 0)
            {
                return false;
            }
        }

        return true;
    }
}
