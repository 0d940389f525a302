namespace TurboCoupling;

/// <summary>
/// Says what every position of every block's <see cref="TurboCode"/> word is: information, shared with a neighbour or
/// known zero; sent or not. Encoders and decoders read this and never ask which scheme made it.
/// </summary>
/// <remarks>
/// All blocks use one pattern, so a layout's size does not grow with the chain. The input positions are kept in the
/// paper's order, [from block t−m … from block t−1 | information | shortened], which makes the padding at the
/// chain's start a prefix and the padding at its end a suffix of the information.
/// </remarks>
internal sealed class Layout
{
    private readonly int[] _inputOrder;
    private readonly int[] _linkSources;
    private readonly int[] _sentChecks;
    private readonly int _fullInformation;

    // Entry i: the zeros that pad the first i of the chain's last m blocks.
    private readonly long[] _paddingBefore;

    public Layout(Ensemble ensemble, TurboCode component, int chainLength, long seed)
    {
        int k = component.InputLength, shortened = Round(ensemble.Shortening * k);
        Component = component;
        ChainLength = chainLength;
        Memory = ensemble.Memory;
        LinksPerNeighbour = CountLinks(ensemble, k, shortened);
        _fullInformation = k - shortened - LinkCount;
        _paddingBefore = new long[Memory + 1];
        for (int i = 0; i < Memory; i++)
        {
            double zeros = EndPadding.Zeros(ensemble, Memory - 1 - i, LinksPerNeighbour, _fullInformation);
            _paddingBefore[i + 1] = _paddingBefore[i] + Round(zeros);
        }

        _inputOrder = _fullInformation == k
            ? [.. Enumerable.Range(0, k)]
            : new Rng(Rng.Derive(seed, RandomStream.InputPositions)).Permutation(k);
        _linkSources = ensemble.Scheme == Scheme.Ppc
            ? DrawCoupledParity(ensemble.Split, seed)
            : _inputOrder[_fullInformation..(LinkCount + _fullInformation)];
        _sentChecks = DrawSentChecks(ensemble.Rho, seed);
    }

    public TurboCode Component { get; }

    public int ChainLength { get; }

    /// <summary>How many later blocks a block is linked to.</summary>
    public int Memory { get; }

    /// <summary>λK/m: the bits that a block shares with each later neighbour.</summary>
    public int LinksPerNeighbour { get; }

    /// <summary>λK.</summary>
    public int LinkCount => Memory * LinksPerNeighbour;

    /// <summary>
    /// Whether the shared bits are parity, which a block must encode or decode before it can pass them on.
    /// </summary>
    public bool LinksParity => LinkCount > 0 && _linkSources[0] >= Component.InputLength;

    /// <summary>The parity and tail positions that every block sends, in order, after its information.</summary>
    public ReadOnlySpan<int> SentChecks => _sentChecks;

    /// <summary>The input positions that hold a block's information, in order. All of them are sent.</summary>
    public ReadOnlySpan<int> Information(int block) =>
        _inputOrder.AsSpan(LinkCount, (int)(InformationStart(block + 1) - InformationStart(block)));

    /// <summary>The inputs that would come from before the chain's start, and are zero.</summary>
    public ReadOnlySpan<int> LeadingZeros(int block) =>
        _inputOrder.AsSpan(0, Math.Max(0, Memory - block) * LinksPerNeighbour);

    /// <summary>The inputs that are zero by shortening or by the padding at the chain's end.</summary>
    public ReadOnlySpan<int> TrailingZeros(int block) => _inputOrder.AsSpan(LinkCount + Information(block).Length);

    /// <summary>
    /// The positions of block t whose bits are also input to block t + <paramref name="distance"/> (1 to m), if the
    /// chain has that block. Only block t sends them.
    /// </summary>
    public ReadOnlySpan<int> LinkSources(int distance) =>
        _linkSources.AsSpan((distance - 1) * LinksPerNeighbour, LinksPerNeighbour);

    /// <summary>The input positions that <see cref="LinkSources"/> take in the later block, one for one.</summary>
    public ReadOnlySpan<int> LinkTargets(int distance) =>
        _inputOrder.AsSpan((Memory - distance) * LinksPerNeighbour, LinksPerNeighbour);

    /// <summary>The information bits in the blocks before <paramref name="block"/>, which may be L.</summary>
    public long InformationStart(int block) =>
        ((long)block * _fullInformation) - _paddingBefore[Math.Max(0, block - (ChainLength - Memory))];

    /// <summary>The code bits in the blocks before <paramref name="block"/>, which may be L.</summary>
    public long CodewordStart(int block) => InformationStart(block) + ((long)block * _sentChecks.Length);

    public int SentLength(int block) => Information(block).Length + _sentChecks.Length;

    /// <summary>A block's part of a frame's information.</summary>
    public Range InformationRange(int block) => (int)InformationStart(block)..(int)InformationStart(block + 1);

    /// <summary>A block's part of a frame's codeword.</summary>
    public Range CodewordRange(int block) => (int)CodewordStart(block)..(int)CodewordStart(block + 1);

    private static int Round(double value) => (int)Math.Round(value, MidpointRounding.AwayFromZero);

    private static int CountLinks(Ensemble ensemble, int blockLength, int shortened)
    {
        int free = blockLength - shortened, m = Math.Max(1, ensemble.Memory);
        int most = ensemble.Scheme == Scheme.Pic ? free / (2 * m) : (free - 1) / m;
        int links = Math.Min(Round(ensemble.Lambda * blockLength / m), most);
        return free > 0 && (links > 0 || ensemble.Lambda == 0)
            ? links
            : throw Require.OutOfRange(
                nameof(blockLength),
                $"K = {blockLength} is too short: a block of {ensemble} needs information and a bit per neighbour.");
    }

    private int[] DrawCoupledParity(double split, long seed)
    {
        var rng = new Rng(Rng.Derive(seed, RandomStream.CoupledParity));
        int fromUpper = Round(split * LinkCount);
        int[] sources =
        [
            .. Choose(fromUpper, Component.UpperParityStart, ref rng),
            .. Choose(LinkCount - fromUpper, Component.LowerParityStart, ref rng),
        ];
        rng.Shuffle<int>(sources);
        return sources;
    }

    private int[] DrawSentChecks(double rho, long seed)
    {
        var rng = new Rng(Rng.Derive(seed, RandomStream.Puncturing));
        int k = Component.InputLength, sent = Round(2 * rho * k);
        int[] Parities(int count, int first) =>
            sent == 2 * k ? [.. Enumerable.Range(first, k)] : Choose(count, first, ref rng);
        return
        [
            .. Component.TailOfStream(0),
            .. Parities(sent - (sent / 2), Component.UpperParityStart),
            .. Component.TailOfStream(1),
            .. Parities(sent / 2, Component.LowerParityStart),
            .. Component.TailOfStream(2),
        ];
    }

    // Selection sampling: a uniform choice among the K positions from `first` on, already in ascending order.
    private int[] Choose(int count, int first, ref Rng rng)
    {
        int[] chosen = new int[count];
        for (int i = 0, taken = 0, k = Component.InputLength; taken < count; i++)
        {
            chosen[taken] = first + i;
            taken += rng.NextBelow(k - i) < count - taken ? 1 : 0;
        }

        return chosen;
    }
}
