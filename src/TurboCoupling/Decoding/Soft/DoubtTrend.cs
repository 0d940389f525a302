namespace TurboCoupling;

/// <summary>
/// Tells whether doubt is still falling in any of some frames. It compares with the lowest so far, so slow gains add up
/// and a decoder that oscillates comes to an end.
/// </summary>
internal sealed class DoubtTrend(int frames)
{
    private readonly long[] _lowest = new long[frames];

    public void Reset() => _lowest.AsSpan().Fill(long.MaxValue);

    /// <summary>Whether a frame's doubt has fallen by more than the share <paramref name="tolerance"/>.</summary>
    public bool Record(ReadOnlySpan<long> doubt, double tolerance)
    {
        bool fell = false;
        for (int frame = 0; frame < doubt.Length; frame++)
        {
            if (doubt[frame] < _lowest[frame] * (1 - tolerance))
            {
                _lowest[frame] = doubt[frame];
                fell = true;
            }
        }

        return fell;
    }
}
