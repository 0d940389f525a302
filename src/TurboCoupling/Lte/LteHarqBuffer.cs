namespace TurboCoupling;

/// <summary>
/// What a receiver knows of one transport block: the sum of its transmissions, and the code blocks that have passed
/// their CRC. Make one for each HARQ process. It allocates nothing after construction, and is not thread-safe.
/// </summary>
public sealed class LteHarqBuffer
{
    // For each block, in the order of its circular buffer, so that adding a transmission permutes nothing.
    private readonly float[][] _sums;

    /// <summary>Makes an empty buffer.</summary>
    /// <param name="code">The code of the transport block.</param>
    public LteHarqBuffer(LteTransportCode code)
    {
        ArgumentNullException.ThrowIfNull(code);
        Code = code;
        _sums = Array.ConvertAll(code.Blocks.ToArray(), block => new float[block.Buffer.Length]);
        Passed = new bool[code.BlockCount];
        Decoded = new byte[code.InformationLength + LteCrc.Length];
    }

    /// <summary>The code of the transport block.</summary>
    public LteTransportCode Code { get; }

    /// <summary>By block.</summary>
    internal bool[] Passed { get; }

    /// <summary>The transport block and its CRC24A, as last decoded.</summary>
    internal byte[] Decoded { get; }

    /// <summary>Adds a transmission to the code blocks that have not passed. All must be on one scale.</summary>
    /// <param name="llrs"><see cref="LteTransmission.CodeBits"/> values; positive means 0.</param>
    /// <param name="transmission">How they were sent.</param>
    /// <exception cref="ArgumentException">A length is wrong, or the values are NaN or bits; none is added.</exception>
    public void Add(ReadOnlySpan<float> llrs, LteTransmission transmission)
    {
        Llr.RequireValid(llrs);
        AddValid(llrs, transmission);
    }

    /// <inheritdoc cref="Add(ReadOnlySpan{float}, LteTransmission)"/>
    public void Add(ReadOnlySpan<sbyte> llrs, LteTransmission transmission)
    {
        using var wide = new WidenedLlrs(llrs);
        Add(wide.Values, transmission);
    }

    /// <summary>Whether a code block has passed its CRC, and so will not be decoded again.</summary>
    /// <param name="block">From 0 to <see cref="LteTransportCode.BlockCount"/> − 1.</param>
    /// <returns>The verdict so far.</returns>
    public bool HasPassed(int block) => Passed[Code.RequireBlock(block)];

    /// <summary>Forgets everything, to take a new transport block.</summary>
    public void Clear()
    {
        Array.ForEach(_sums, static sums => Array.Clear(sums));
        Array.Clear(Passed);
    }

    /// <summary>Adds values that are known to be LLRs.</summary>
    internal void AddValid(ReadOnlySpan<float> llrs, LteTransmission transmission)
    {
        Code.RequireFits(transmission);
        Require.Length(llrs.Length, transmission.CodeBits, "LLRs", nameof(llrs));
        for (int i = 0; i < _sums.Length; i++)
        {
            if (!Passed[i])
            {
                ReadOnlySpan<float> part = llrs[transmission.Part(i, _sums.Length)];
                Code.Blocks[i].Buffer.Accumulate(part, transmission.RedundancyVersion, _sums[i]);
            }
        }
    }

    internal ReadOnlySpan<float> Sums(int block) => _sums[block];
}
