namespace TurboCoupling;

/// <summary>
/// The pattern that every block of a chain follows: trellises whose inputs name bits. A bit may stand at any number of
/// inputs, in its own block and the next m. Encoders and decoders read this and never ask which scheme drew it.
/// Immutable.
/// </summary>
/// <remarks>
/// A block numbers its own bits as its <see cref="BlockShape"/> says. The bits that it inherits follow: those of the
/// block before, then those of the one before that. All information is sent, and no inherited bit is sent again.
/// </remarks>
internal sealed class CodeGraph
{
    /// <summary>
    /// A bit that only two trellises read is in far more low-weight codewords than one that is shared with another
    /// block. A code counts as having a high error floor if more than this share of its information is such bits. The
    /// floor rises gradually with the share, so where the line is drawn is a choice.
    /// </summary>
    public const double NegligiblyUnshared = 0.02;

    private readonly int[][] _inputs, _inherited;
    private readonly int[] _sentParities, _inheritedStart;

    /// <param name="shape">The sizes.</param>
    /// <param name="inputs">For each trellis and step, the number of the bit that it reads.</param>
    /// <param name="inherited">For each distance from 1 to m, the information and parities that are read there.</param>
    /// <param name="sentParities">The parity and tail bits that are sent after the information, in order.</param>
    /// <remarks>
    /// The arrays are kept and trusted. <see cref="GraphRules"/> checks those that come from outside.
    /// </remarks>
    public CodeGraph(BlockShape shape, int[][] inputs, int[][] inherited, int[] sentParities)
    {
        (Shape, _inputs, _inherited, _sentParities) = (shape, inputs, inherited, sentParities);
        _inheritedStart = new int[inherited.Length + 1];
        _inheritedStart[0] = shape.FirstInherited;
        for (int i = 0; i < inherited.Length; i++)
        {
            _inheritedStart[i + 1] = _inheritedStart[i] + inherited[i].Length;
        }

        bool HasParities(int[] bits) => bits.AsSpan().ContainsAnyInRange(shape.Information, shape.OwnBits - 1);
        ReadsOwnParities = Array.Exists(inputs, HasParities);
        SharesParities = ReadsOwnParities || Array.Exists(inherited, HasParities);
    }

    public BlockShape Shape { get; }

    /// <summary>m: how many later blocks may read a block's bits.</summary>
    public int Memory => _inherited.Length;

    /// <summary>All the numbers that a block uses.</summary>
    public int BitCount => _inheritedStart[^1];

    public int InheritedCount => BitCount - Shape.FirstInherited;

    public bool IsCoupled => InheritedCount > 0;

    /// <summary>Whether trellises read parities, which must be encoded or decoded before they are passed on.</summary>
    public bool SharesParities { get; }

    /// <summary>Whether a trellis reads parities of an earlier trellis of its own block.</summary>
    public bool ReadsOwnParities { get; }

    /// <summary>
    /// Whether a second trellis reads all parities of the first, as in serial and braided codes. Light codewords are
    /// then rare, although the information stands at only two positions.
    /// </summary>
    public bool ProtectsParities => ReadsOwnParities || Shape.Trellises[0].Code.SideTaps != 0;

    public ReadOnlySpan<int> SentParities => _sentParities;

    /// <summary>The number of the bit that a trellis reads at each step before its tail.</summary>
    public ReadOnlySpan<int> Inputs(int trellis) => _inputs[trellis];

    /// <summary>
    /// The bits that block t inherits from block t − <paramref name="distance"/>, by their numbers there.
    /// </summary>
    public ReadOnlySpan<int> Sources(int distance) => _inherited[distance - 1];

    /// <summary>The numbers that <see cref="Sources"/> take in the later block, one for one.</summary>
    public Range Inherited(int distance) => _inheritedStart[distance - 1].._inheritedStart[distance];

    /// <summary>The inherited bits that would come from before the chain's start, and are zero.</summary>
    public Range BeforeStart(int block) => _inheritedStart[Math.Min(block, Memory)]..BitCount;

    /// <summary>
    /// For each number, the own bit or the zero that it stands for, and how many blocks earlier that is.
    /// </summary>
    public (int Bit, int Delay)[] Origins()
    {
        var origins = new (int Bit, int Delay)[BitCount];
        int number = 0;
        for (; number < Shape.FirstInherited; number++)
        {
            origins[number] = (number, 0);
        }

        for (int delay = 1; delay <= Memory; delay++)
        {
            foreach (int source in Sources(delay))
            {
                origins[number++] = (source, delay);
            }
        }

        return origins;
    }

    /// <summary>The same graph with other inputs.</summary>
    public CodeGraph WithInputs(int[][] inputs) => new(Shape, inputs, _inherited, _sentParities);
}
