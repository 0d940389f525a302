using System.Numerics.Tensors;

namespace TurboCoupling;

/// <summary>
/// What a receiver knows of one transport block: its transmissions, and the code blocks that have passed their CRC.
/// Make one for each HARQ process. It allocates only for more or longer transmissions than it has held before. Two
/// threads at once get an <see cref="InvalidOperationException"/>.
/// </summary>
public sealed class LteHarqBuffer
{
    // Transmissions are kept apart, since each may need a gain of its own. Once there are so many, a repetition is
    // added to the last one that was sent in the same way, and shares its gain. The number is a choice that bounds the
    // memory.
    private const int MostApart = 8;

    // The entries from Count on are left from earlier transport blocks, and their arrays are used again.
    private readonly List<(LteTransmission How, float[] Llrs)> _received = [];
    private OneThread _guard;

    /// <summary>Makes an empty buffer.</summary>
    /// <param name="code">The code of the transport block.</param>
    public LteHarqBuffer(LteTransportCode code)
    {
        ArgumentNullException.ThrowIfNull(code);
        Code = code;
        Passed = new bool[code.BlockCount];
        Decoded = new byte[code.InformationLength + LteCrc.Length];
    }

    /// <summary>The code of the transport block.</summary>
    public LteTransportCode Code { get; }

    /// <summary>The transmissions that are kept apart.</summary>
    internal int Count { get; private set; }

    /// <summary>For each code block, whether it has passed its CRC.</summary>
    internal bool[] Passed { get; }

    /// <summary>The transport block and its CRC24A, as last decoded.</summary>
    internal byte[] Decoded { get; }

    /// <summary>
    /// Adds a transmission for the code blocks that have not passed. Its scale may be its own, unless the decoder is
    /// told the scale.
    /// </summary>
    /// <param name="llrs"><see cref="LteTransmission.CodeBits"/> values; positive means 0.</param>
    /// <param name="transmission">How they were sent.</param>
    /// <exception cref="ArgumentException">A length is wrong, or the values are no LLRs; none is added.</exception>
    public void Add(ReadOnlySpan<float> llrs, LteTransmission transmission)
    {
        SoftValues.RequireLlrs(llrs, Declaration.None);
        AddLlrs(llrs, transmission);
    }

    /// <inheritdoc cref="Add(ReadOnlySpan{float}, LteTransmission)"/>
    public void Add(ReadOnlySpan<sbyte> llrs, LteTransmission transmission)
    {
        using var wide = new WidenedLlrs(llrs);
        SoftValues.RequireLlrs(wide.Values, Declaration.Signed, nameof(llrs));
        AddLlrs(wide.Values, transmission);
    }

    /// <summary>Whether a code block has passed its CRC, and so will not be decoded again.</summary>
    /// <param name="block">From 0 to <see cref="LteTransportCode.BlockCount"/> − 1.</param>
    /// <returns>The verdict so far.</returns>
    public bool HasPassed(int block) => Passed[Code.RequireBlock(block)];

    /// <summary>Forgets everything, to take a new transport block.</summary>
    public void Clear()
    {
        using OneThread.Turn turn = Enter();
        Count = 0;
        Array.Clear(Passed);
    }

    internal OneThread.Turn Enter() => OneThread.Enter(ref _guard, this);

    /// <summary>Adds values that are known to be LLRs, or their negatives.</summary>
    internal void AddLlrs(ReadOnlySpan<float> llrs, LteTransmission transmission, float sign = 1)
    {
        using OneThread.Turn turn = Enter();
        Code.RequireFits(transmission);
        Require.Length(llrs.Length, transmission.CodeBits, "LLRs", nameof(llrs));
        if (Count >= MostApart)
        {
            for (int i = Count - 1; i >= 0; i--)
            {
                if (_received[i].How == transmission)
                {
                    SoftValues.Add(llrs, sign, _received[i].Llrs.AsSpan(0, llrs.Length));
                    return;
                }
            }
        }

        if (Count == _received.Count)
        {
            _received.Add((transmission, []));
        }

        float[] room = _received[Count].Llrs.Length < llrs.Length ? new float[llrs.Length] : _received[Count].Llrs;
        TensorPrimitives.Multiply(llrs, sign, room);
        _received[Count++] = (transmission, room);
    }

    /// <summary>What one of the transmissions holds of a code block.</summary>
    internal (int Version, ReadOnlyMemory<float> Llrs) Part(int index, int block)
    {
        (LteTransmission how, float[] llrs) = _received[index];
        return (how.RedundancyVersion, llrs.AsMemory(how.Part(block, Code.BlockCount)));
    }
}
