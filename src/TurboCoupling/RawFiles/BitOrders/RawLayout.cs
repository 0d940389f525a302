using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// Which code bit stands at each place of a file's frame. A bit may stand at several, or at none. Immutable.
/// </summary>
/// <example>
/// <code>RawCodec.Decode(code, new RawLayout(code, BitOrder.Steps).Collect(received))</code>
/// </example>
public sealed class RawLayout
{
    private readonly long _codewordLength;
    private readonly bool _isPlain;

    // For each place in a frame, the position of its bit in the codeword. The table is made only when values arrive: a
    // code may be far too long for it to be allocated, and values of a whole frame prove that it is not.
    private readonly Lazy<int[]> _positions;

    /// <summary>Makes the layout of whole codewords.</summary>
    /// <param name="code">The code.</param>
    /// <param name="order">The order of the bits in each block.</param>
    /// <exception cref="ArgumentOutOfRangeException">There is no such order.</exception>
    public RawLayout(CoupledCode code, BitOrder order = BitOrder.Streams)
    {
        ArgumentNullException.ThrowIfNull(code);
        StepOrder? steps = order switch
        {
            BitOrder.Streams => null,
            BitOrder.Steps or BitOrder.Sionna => new StepOrder(code, order),
            _ => throw Require.OutOfRange(nameof(order), $"There is no bit order {order}."),
        };
        (_codewordLength, FrameLength) = (code.CodewordLength, steps?.Length ?? code.CodewordLength);
        _isPlain = steps is null;
        _positions = new(() => steps?.Positions() ?? [.. Enumerable.Range(0, (int)FrameLength)]);
    }

    internal RawLayout(CoupledCode code, int frameLength, Func<int[]> positions) =>
        (_codewordLength, FrameLength, _positions) = (code.CodewordLength, frameLength, new(positions));

    /// <summary>The values in a frame of the file.</summary>
    public long FrameLength { get; }

    /// <summary>Turns codewords into the frames of a file.</summary>
    /// <param name="codewords">One or more whole codewords.</param>
    /// <returns><see cref="FrameLength"/> bits for each.</returns>
    /// <exception cref="ArgumentException">The bits are not whole codewords, or too many.</exception>
    public byte[] Arrange(ReadOnlySpan<byte> codewords)
    {
        int frames = WholeFrames.Count(codewords.Length, _codewordLength, nameof(codewords));
        if (_isPlain)
        {
            return codewords.ToArray();
        }

        byte[] arranged = new byte[WholeFrames.TotalLength(frames, FrameLength, nameof(codewords))];
        int[] positions = _positions.Value;
        for (int frame = 0, n = (int)_codewordLength; frame < frames; frame++)
        {
            ReadOnlySpan<byte> codeword = codewords.Slice(frame * n, n);
            Span<byte> target = arranged.AsSpan(frame * positions.Length, positions.Length);
            for (int i = 0; i < positions.Length; i++)
            {
                target[i] = positions[i] == StepOrder.Padding ? (byte)0 : codeword[positions[i]];
            }
        }

        return arranged;
    }

    /// <summary>
    /// Turns the frames of a file into codewords for <see cref="RawCodec"/>. The copies of a bit are added up, and a
    /// bit that was not sent is erased.
    /// </summary>
    /// <param name="received">One or more whole frames.</param>
    /// <param name="earlier">
    /// What was collected from other transmissions of the same codewords. Its scale may be another: the values
    /// are added as they are, but <see cref="RawCodec"/> weighs them afresh unless the scale is stated.
    /// </param>
    /// <returns>The values of each code bit.</returns>
    /// <exception cref="ArgumentException">The frames are not whole, or do not match the earlier ones.</exception>
    public ReceivedValues Collect(ReceivedValues received, ReceivedValues? earlier = null)
    {
        ArgumentNullException.ThrowIfNull(received);
        int frames = WholeFrames.Count(received.Length, FrameLength, nameof(received));
        if (earlier is not null)
        {
            WholeFrames.RequireSameCount(WholeFrames.Count(earlier.Length, _codewordLength, nameof(earlier)), frames);
            received.RequireSameKind(earlier, nameof(received));
        }
        else if (_isPlain)
        {
            return received;
        }

        float[] own = new float[WholeFrames.TotalLength(frames, _codewordLength, nameof(received))];
        bool contradicts = Add(received.ToSoft(), own) || earlier is { HasContradiction: true };
        float[] sums = earlier?.ToSoft().ToArray() ?? own;
        bool areLlrs = !received.Llrs.IsEmpty || earlier is { Llrs.IsEmpty: false };
        if (earlier is not null)
        {
            contradicts |= !areLlrs && sums.Where((vote, i) => vote * own[i] < 0).Any();
            SoftValues.Add(own, 1, sums);
        }

        ReceivedValues first = earlier ?? received;
        return new ReceivedValues(areLlrs ? [] : Elements.Signs(sums), areLlrs ? sums : [])
        {
            Shape = first.Shape,
            IsSignStated = first.IsSignStated,
            WereSoft = first.WereSoft,
            Sent = SentSoFar(earlier),
            Transmissions = areLlrs && earlier is not null ? [.. earlier.ToTransmissions(), own] : null,
            Votes = areLlrs ? null : sums,
            HasContradiction = contradicts && !areLlrs,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Add(ReadOnlySpan<float> values, ReadOnlySpan<int> positions, Span<float> sums)
    {
        bool contradicts = false;
        for (int i = 0; i < positions.Length; i++)
        {
            if (positions[i] != StepOrder.Padding)
            {
                ref float sum = ref sums[positions[i]];
                contradicts |= sum * values[i] < 0;

                // The sum of +∞ and −∞ is NaN. Two certainties that contradict each other count as an erasure.
                sum = float.IsNaN(sum + values[i]) ? 0 : sum + values[i];
            }
        }

        return contradicts;
    }

    /// <returns>Whether a value met one of the other sign.</returns>
    private bool Add(ReadOnlyMemory<float> values, float[] sums)
    {
        int[] positions = _positions.Value;
        int n = (int)_codewordLength;
        bool contradicts = false;
        AllCores.For(sums.Length / n, frame =>
        {
            if (Add(values.Span[(frame * positions.Length)..], positions, sums.AsSpan(frame * n, n)))
            {
                contradicts = true;
            }
        });
        return contradicts;
    }

    /// <summary>The <see cref="ReceivedValues.Sent"/> of this transmission and the earlier ones together.</summary>
    private float[]? SentSoFar(ReceivedValues? earlier)
    {
        if (earlier is { Sent: null })
        {
            return null;
        }

        float[] sent = earlier?.Sent?.ToArray() ?? new float[_codewordLength];
        foreach (int position in _positions.Value)
        {
            if (position != StepOrder.Padding)
            {
                sent[position] = 1;
            }
        }

        return sent;
    }
}
