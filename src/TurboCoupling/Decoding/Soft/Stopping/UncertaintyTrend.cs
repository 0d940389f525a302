namespace TurboCoupling;

/// <summary>
/// Tells whether uncertainty is still falling in any of some frames. It compares with the lowest so far, so slow gains
/// add up and a decoder that oscillates comes to an end.
/// </summary>
internal sealed class UncertaintyTrend(int frames)
{
    private readonly double[] _lowest = new double[frames];

    /// <summary>For how many records in a row it has fallen in no frame.</summary>
    public int Idle { get; set; }

    public void Reset() => _lowest.AsSpan().Fill(double.MaxValue);

    /// <summary>
    /// Takes each frame's uncertainty, which must fall by over the share <paramref name="tolerance"/>.
    /// </summary>
    public void Record(ReadOnlySpan<double> uncertainty, double tolerance)
    {
        Idle++;
        for (int frame = 0; frame < uncertainty.Length; frame++)
        {
            if (uncertainty[frame] < _lowest[frame] * (1 - tolerance))
            {
                (_lowest[frame], Idle) = (uncertainty[frame], 0);
            }
        }
    }
}
