namespace TurboCoupling;

/// <summary>
/// The room that one transmission of a transport block has, and which of its bits go there. Immutable.
/// </summary>
/// <example><code>first with { RedundancyVersion = 2 }</code></example>
public sealed record LteTransmission
{
    private const int MaxCodeBits = 1 << 28, MaxLayers = 4;

    /// <summary>Describes a transmission.</summary>
    /// <param name="codeBits">G, the bits that are sent.</param>
    /// <param name="redundancyVersion">rv, from 0 to 3.</param>
    /// <param name="bitsPerSymbol">Qm: 1, 2, 4, 6, 8 or 10.</param>
    /// <param name="layers">N_L, from 1 to 4.</param>
    /// <exception cref="ArgumentOutOfRangeException">A value is out of range.</exception>
    public LteTransmission(int codeBits, int redundancyVersion = 0, int bitsPerSymbol = 1, int layers = 1) =>
        (CodeBits, RedundancyVersion, BitsPerSymbol, Layers) = (codeBits, redundancyVersion, bitsPerSymbol, layers);

    /// <summary>G, the bits that are sent for all code blocks together: a multiple of Qm·N_L.</summary>
    public int CodeBits
    {
        get;
        init => field = RequireCodeBits(value, "codeBits");
    }

    /// <summary>
    /// rv, from 0 to 3: where reading the circular buffer starts. 0 starts with the information bits.
    /// </summary>
    public int RedundancyVersion
    {
        get;
        init => field = RequireVersion(value);
    }

    /// <summary>Qm, the modulation order. No symbol is shared between code blocks.</summary>
    public int BitsPerSymbol
    {
        get;
        init => field = value is 1 or 2 or 4 or 6 or 8 or 10
            ? value
            : throw Require.OutOfRange("bitsPerSymbol", $"A symbol has 1, 2, 4, 6, 8 or 10 bits, not {value}.");
    }

    /// <summary>N_L: the layers that the transport block is mapped onto, or 2 for transmit diversity.</summary>
    public int Layers
    {
        get;
        init => field = Require.InRange(value, 1, MaxLayers, "The number of layers", "layers");
    }

    internal static int RequireCodeBits(int count, string name) =>
        Require.InRange(count, 1, MaxCodeBits, "The number of code bits", name);

    internal static int RequireVersion(int redundancyVersion) =>
        Require.InRange(redundancyVersion, 0, 3, "The redundancy version");

    /// <summary>Refuses bits that cannot be shared out among so many code blocks.</summary>
    internal void RequireFits(int blocks)
    {
        int unit = BitsPerSymbol * Layers;
        if (CodeBits % unit != 0)
        {
            throw Require.Invalid(
                "transmission", $"The code bits must be a multiple of Qm × layers = {unit}, unlike {CodeBits}.");
        }

        if (CodeBits < blocks * unit)
        {
            throw Require.Invalid(
                "transmission", $"{blocks} code blocks need at least {blocks * unit} code bits, not {CodeBits}.");
        }
    }

    /// <summary>A code block's E bits among the G. The last γ blocks get a symbol more (section 5.1.4.1.2).</summary>
    internal Range Part(int block, int blocks)
    {
        int unit = BitsPerSymbol * Layers;
        (int symbols, int gamma) = Math.DivRem(CodeBits / unit, blocks);
        int Start(int index) => unit * ((index * symbols) + Math.Max(0, index - (blocks - gamma)));
        return Start(block)..Start(block + 1);
    }
}
