using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// The state of density evolution: a few erasure probabilities, its messages, for each block of a stretch of the chain.
/// The blocks before the stretch are decoded, and those after it all hold <see cref="Beyond"/>.
/// </summary>
internal sealed class Profile
{
    private readonly double[][] _messages;
    private readonly bool _uniform;
    private double[] _sums = [];

    /// <summary>Makes the chain's first <paramref name="count"/> blocks, equal to those beyond.</summary>
    public Profile(double[] beyond, int count, bool uniform = false)
    {
        Beyond = beyond;
        _uniform = uniform;
        _messages = new double[beyond.Length][];
        Array.Fill(_messages, []);
        Extend(count);
    }

    /// <summary>The position in the chain of the stretch's first block.</summary>
    public int First { get; private set; }

    public int Count { get; private set; }

    public double[] Beyond { get; private set; }

    public Span<double> this[int message] => new(_messages[message], 0, Count);

    /// <summary>Blocks whose messages all have one value.</summary>
    public static Profile Filled(int messages, int count, double value = 1, bool uniform = false)
    {
        double[] beyond = new double[messages];
        for (int message = 0; message < messages; message++)
        {
            beyond[message] = value;
        }

        return new Profile(beyond, count, uniform);
    }

    /// <summary>One block that stands for a chain without ends, in which all blocks are alike.</summary>
    public static Profile Uniform(int messages, double value = 1) => Filled(messages, 1, value, uniform: true);

    /// <summary>The messages of one block of the stretch.</summary>
    public double[] Block(int index) => Array.ConvertAll(_messages, message => message[index]);

    /// <summary>
    /// For each block t, the mean of a message over blocks t + <paramref name="from"/> to t + <paramref name="to"/>.
    /// Without neighbours, that is the block's own message.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Average(int message, int from, int to, Span<double> means)
    {
        ReadOnlySpan<double> values = this[message];
        if (_uniform || to < from)
        {
            values.CopyTo(means);
            return;
        }

        // Each mean is the difference of two prefix sums, so the cost does not grow with the memory. Entry i is the sum
        // over the first i blocks, counted from the first one that block 0 reads.
        int width = to - from + 1, length = Count + width;
        _sums = _sums.Length < length ? new double[2 * length] : _sums;
        Span<double> sums = _sums.AsSpan(0, length);
        double sum = 0, beyond = Beyond[message];
        for (int i = 0, block = from; i < sums.Length; i++, block++)
        {
            sums[i] = sum;
            sum += (uint)block < (uint)values.Length ? values[block] : block < 0 ? 0 : beyond;
        }

        double scale = 1.0 / width;
        for (int t = 0; t < means.Length; t++)
        {
            means[t] = (sums[t + width] - sums[t]) * scale;
        }
    }

    /// <summary>Takes more blocks into the stretch.</summary>
    public void Extend(int blocks)
    {
        for (int message = 0; message < _messages.Length; message++)
        {
            if (_messages[message].Length < Count + blocks)
            {
                Array.Resize(ref _messages[message], 2 * (Count + blocks));
            }

            for (int t = Count; t < Count + blocks; t++)
            {
                _messages[message][t] = Beyond[message];
            }
        }

        Count += blocks;
    }

    /// <summary>Gives the stretch's last block back to those beyond.</summary>
    public void Shorten() => Count--;

    /// <summary>
    /// Drops the first blocks from the stretch as decoded, as far as their residual is below a bound.
    /// </summary>
    /// <returns>How many those are.</returns>
    public int RetireBelow(double bound)
    {
        int blocks = 0;
        while (blocks < Count && _messages[Recursion.Residual][blocks] < bound)
        {
            blocks++;
        }

        First += blocks;
        Count -= blocks;
        for (int message = 0; blocks > 0 && message < _messages.Length; message++)
        {
            Array.Copy(_messages[message], blocks, _messages[message], 0, Count);
        }

        return blocks;
    }

    /// <summary>Scales each message so that the profile tends to other values beyond.</summary>
    public void ScaleTo(double[] beyond)
    {
        for (int message = 0; message < _messages.Length; message++)
        {
            double factor = Beyond[message] > 0 ? beyond[message] / Beyond[message] : 1;
            foreach (ref double value in this[message])
            {
                value *= factor;
            }
        }

        Beyond = beyond;
    }

    public void CopyFrom(Profile other)
    {
        (First, Count, Beyond) = (other.First, 0, other.Beyond);
        Extend(other.Count);
        for (int message = 0; message < _messages.Length; message++)
        {
            other[message].CopyTo(this[message]);
        }
    }

    /// <summary>Whether no message exceeds that of <paramref name="other"/>, moved on by some blocks.</summary>
    /// <param name="other">A profile with the same <see cref="Beyond"/>.</param>
    /// <param name="shift">The blocks that it is moved by.</param>
    /// <param name="slack">The relative excess that is put down to rounding.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool IsBelow(Profile other, int shift, double slack)
    {
        // Differences of prefix sums have an absolute rounding error, which no relative slack covers near 0.
        const double Negligible = 1e-15;
        int offset = First - other.First - shift;
        for (int message = 0; offset >= 0 && message < _messages.Length; message++)
        {
            ReadOnlySpan<double> ours = this[message], theirs = other[message];
            for (int t = 0; t < ours.Length && t + offset < theirs.Length; t++)
            {
                if (ours[t] > (theirs[t + offset] * (1 + slack)) + Negligible)
                {
                    return false;
                }
            }
        }

        return offset >= 0 && offset + Count >= other.Count;
    }
}
