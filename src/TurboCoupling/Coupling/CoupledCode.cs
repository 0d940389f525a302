namespace TurboCoupling;

/// <summary>
/// One code of an <see cref="TurboCoupling.Ensemble"/>: a chain of blocks, each two trellises, with its
/// interleaver and positions drawn from a seed. An ordinary turbo code is the chain of one block. Immutable and
/// thread-safe.
/// </summary>
/// <remarks>
/// A codeword is its blocks in turn. A block is its information bits, its upper parity and its lower parity, each
/// followed by a third of the tail bits; for the LTE code these are the streams d0, d1 and d2. The same arguments give
/// the same code on every platform and in every release.
/// </remarks>
public sealed class CoupledCode
{
    /// <summary>The largest K.</summary>
    public const int MaxBlockLength = 1 << 22;

    /// <summary>The largest L.</summary>
    public const int MaxChainLength = 1_000_000_000;

    /// <summary>The largest K·L of a frame that is handled in one piece. Longer chains are streamed.</summary>
    public const int MaxFrameSize = 1 << 28;

    // The input bits that each further thread must get. It is a choice: on few bits a thread costs more than it saves.
    private const int BitsPerEncodingThread = 1 << 18;

    // If the graph was given, these are read back from it when first asked for, which takes longer than loading it.
    private int[]? _permutation;
    private Interleaver? _interleaver;

    // Kept between calls to spare its buffers; a thread that finds it taken makes another.
    private ChainEncoder<byte>? _idleEncoder;

    /// <summary>Draws a code.</summary>
    /// <param name="ensemble">The scheme, component codes and ratios.</param>
    /// <param name="blockLength">K, the input length of each turbo code: 1 to <see cref="MaxBlockLength"/>.</param>
    /// <param name="chainLength">L; by default <see cref="Ensemble.DefaultChainLength"/>.</param>
    /// <param name="interleaver">The interleaver of every block; <see cref="Interleaver.Random"/> by default.</param>
    /// <param name="seed">Picks the interleaver and the coupled, shortened and punctured positions.</param>
    /// <param name="tails">Whether both trellises of each block are terminated. Tail bits are always sent.</param>
    /// <exception cref="ArgumentException">A length is out of range, or does not suit the other arguments.</exception>
    public CoupledCode(
        Ensemble ensemble,
        int blockLength = 6144,
        int? chainLength = null,
        Interleaver? interleaver = null,
        long seed = 0,
        bool tails = true)
    {
        ArgumentNullException.ThrowIfNull(ensemble);
        Require.InRange(blockLength, 1, MaxBlockLength, "The block length");
        int blocks = chainLength ?? ensemble.DefaultChainLength;
        ensemble.RequireChainLength(blocks, MaxChainLength);
        Ensemble = ensemble;
        _interleaver = interleaver ?? Interleaver.Random;
        Seed = seed;
        CodeGraph graph;
        if (Interleaver.IsLifted)
        {
            (graph, _permutation) = Lifting.Draw(ensemble, blockLength, Interleaver, tails, seed);
        }
        else
        {
            _permutation = Interleaver.Draw(ensemble.Construction.InterleaverLength(blockLength), seed);
            graph = ensemble.Construction.Draw(new CodeDraw(ensemble, Interleaver, _permutation, tails, seed));
        }

        Layout = ensemble.Construction.Chain(ensemble, graph, blocks);
    }

    /// <summary>Makes the code of given positions. The seed is left to pick a simulation's data and noise.</summary>
    /// <exception cref="ArgumentException">
    /// The graph breaks a rule, or has another memory than the ensemble.
    /// </exception>
    internal CoupledCode(Ensemble ensemble, CodeGraph graph, int chainLength, long seed, bool isTrusted = false)
    {
        ensemble.RequireChainLength(chainLength, MaxChainLength);
        Require.Length(graph.Memory, ensemble.Memory, "distances of shared bits", nameof(graph));
        if (!isTrusted)
        {
            GraphRules.Check(graph, ensemble.Construction.IsSerial);
        }

        (Ensemble, Seed, IsGiven) = (ensemble, seed, true);
        Layout = ensemble.Construction.Chain(ensemble, graph, chainLength);
    }

    private CoupledCode(CoupledCode model, int chainLength, long seed)
    {
        model.Ensemble.RequireChainLength(chainLength, MaxChainLength);
        (Ensemble, _interleaver, _permutation) = (model.Ensemble, model._interleaver, model._permutation);
        (Seed, IsGiven) = (seed, true);
        Layout = Ensemble.Construction.Chain(Ensemble, model.Graph, chainLength);
    }

    /// <summary>The ensemble that the code was drawn from.</summary>
    public Ensemble Ensemble { get; }

    /// <summary>K, the input length of each turbo code.</summary>
    public int BlockLength => Graph.Shape.Trellises[0].ParityCount;

    /// <summary>L, the number of blocks that carry a frame's information.</summary>
    public int ChainLength => BlockCount - Ensemble.ClosingBlocks;

    /// <summary>
    /// The blocks in a frame: L, and for the spatially coupled schemes m more, which hold only parity.
    /// </summary>
    public int BlockCount => Layout.BlockCount;

    /// <summary>The kind of interleaver.</summary>
    public Interleaver Interleaver => _interleaver ??= Interleaver.FromIndices(Permutation);

    /// <summary>
    /// The interleaver as drawn: at step i the lower encoder takes input <c>Permutation[i]</c> of the upper one. In
    /// SC-PCC and GSC-PCC it may take that bit of another block. The other schemes permute parities too, which no one
    /// permutation of the information describes.
    /// </summary>
    public ReadOnlySpan<int> Permutation => _permutation ??= GraphPermutation.Of(Graph);

    /// <summary>The seed that the code was drawn from.</summary>
    public long Seed { get; }

    /// <summary>Whether the trellises are terminated.</summary>
    public bool HasTails => Graph.Shape.HasTails;

    /// <summary>The true λ, after it is rounded to whole bits.</summary>
    public double Lambda
    {
        get
        {
            if (!Ensemble.Construction.IsParallel)
            {
                return 0;
            }

            // An input that is neither shortened nor new information repeats a coupled bit.
            int repeats = BlockLength - Graph.Inputs(0).Count(Graph.Shape.Zero) - Graph.Shape.Information;
            return (double)repeats / Math.Max(1, Ensemble.Construction.RepeatsPerCoupledBit(Ensemble)) / BlockLength;
        }
    }

    /// <summary>The information bits in a frame.</summary>
    public long InformationLength => Layout.InformationStart(BlockCount);

    /// <summary>The code bits in a frame.</summary>
    public long CodewordLength => Layout.CodewordStart(BlockCount);

    /// <summary>The true rate, with padding and tails.</summary>
    public double Rate => (double)InformationLength / CodewordLength;

    internal Layout Layout { get; }

    internal CodeGraph Graph => Layout.Graph;

    /// <summary>Whether the positions were given, and so owe nothing to the seed.</summary>
    internal bool IsGiven { get; }

    /// <summary>Whether another seed would draw another code.</summary>
    internal bool IsRandom => !IsGiven && (Interleaver.IsDrawn || Interleaver.IsLifted
        || Ensemble is not { Lambda: 0, Shortening: 0, ClosingBlocks: 0 } or { Rho: < 1, Puncturing: null });

    /// <summary>
    /// The information bits in one block. The last m blocks carry fewer than the rest, possibly none.
    /// </summary>
    /// <param name="block">From 0 to <see cref="BlockCount"/> − 1.</param>
    /// <returns>The number of bits.</returns>
    public int BlockInformationLength(int block) => Layout.InformationLength(RequireBlock(block));

    /// <summary>The code bits in one block. No block is longer than block 0.</summary>
    /// <param name="block">From 0 to <see cref="BlockCount"/> − 1.</param>
    /// <returns>The number of bits.</returns>
    public int BlockCodewordLength(int block) => Layout.SentLength(RequireBlock(block));

    /// <summary>Encodes one frame into a new array.</summary>
    /// <param name="information"><see cref="InformationLength"/> bits, one to a byte.</param>
    /// <returns><see cref="CodewordLength"/> bits.</returns>
    /// <exception cref="ArgumentException">The length is wrong, or a value is not 0 or 1.</exception>
    public byte[] Encode(ReadOnlySpan<byte> information)
    {
        RequireInformation(information.Length, nameof(information));
        byte[] codeword = new byte[CodewordLength];
        Encode(information, codeword);
        return codeword;
    }

    /// <summary>Encodes one frame. Long frames are encoded on all cores, unless parity is coupled.</summary>
    /// <param name="information"><see cref="InformationLength"/> bits, one to a byte.</param>
    /// <param name="codeword">Receives <see cref="CodewordLength"/> bits.</param>
    /// <exception cref="ArgumentException">A length is wrong, the spans overlap, or a value is not 0 or 1.</exception>
    public void Encode(ReadOnlySpan<byte> information, Span<byte> codeword)
    {
        RequireInformation(information.Length, nameof(information));
        RequireCodeword(codeword.Length, nameof(codeword));
        Bit.RequireBits(information);
        Require.Apart(information, codeword, nameof(codeword));
        int parts = Math.Min(Environment.ProcessorCount, BlockLength * BlockCount / BitsPerEncodingThread);
        if (parts > 1 && BlockCount > 1 && !Graph.SharesParities)
        {
            EncodeInParallel(information, codeword, parts);
        }
        else
        {
            ChainEncoder<byte> encoder = Interlocked.Exchange(ref _idleEncoder, null) ?? new(Layout);
            encoder.Encode(information, codeword, 0, BlockCount);
            _idleEncoder = encoder;
        }
    }

    /// <summary>Describes the code for people; the wording may change.</summary>
    /// <returns>The ensemble and the lengths.</returns>
    public override string ToString() => Invariant($"{Ensemble}, K = {BlockLength}, L = {ChainLength}");

    /// <summary>Another code of the same shape, with everything random drawn again; this one if nothing is.</summary>
    internal CoupledCode Redraw(long seed) =>
        IsRandom ? new(Ensemble, BlockLength, ChainLength, Interleaver, seed, HasTails) : this;

    /// <summary>The same graph, never to be redrawn, in another chain and with other data and noise.</summary>
    internal CoupledCode Pinned(int chainLength, long seed) => new(this, chainLength, seed);

    /// <summary>
    /// The most code bits that a decoder holds: those of its window, of a chain, or of one uncoupled block.
    /// </summary>
    internal long Latency(int? window) =>
        Layout.CodewordStart(Ensemble.Memory == 0 ? 1 : Math.Min(window ?? BlockCount, BlockCount));

    /// <summary>Refuses a frame too large to hold in one piece.</summary>
    internal void RequireWholeFrame()
    {
        if ((long)BlockLength * BlockCount > MaxFrameSize || CodewordLength > Array.MaxLength)
        {
            throw Require.OutOfRange(
                "chainLength",
                $"L = {ChainLength} blocks of K = {BlockLength} are too many; K·L may be at most {MaxFrameSize}.");
        }
    }

    internal void RequireInformation(int length, string name)
    {
        RequireWholeFrame();
        Require.Length(length, InformationLength, "information bits", name);
    }

    internal void RequireCodeword(int length, string name)
    {
        RequireWholeFrame();
        Require.Length(length, CodewordLength, "code bits", name);
    }

    private int RequireBlock(int block) => Require.InRange(block, 0, BlockCount - 1, "The block index");

    // Spans cannot be captured, so the workers get the pinned memory.
    private unsafe void EncodeInParallel(ReadOnlySpan<byte> information, Span<byte> codeword, int parts)
    {
        fixed (byte* pinnedInformation = information, pinnedCodeword = codeword)
        {
            byte* source = pinnedInformation, target = pinnedCodeword;
            AllCores.For(parts, part => new ChainEncoder<byte>(Layout).Encode(
                new ReadOnlySpan<byte>(source, (int)InformationLength),
                new Span<byte>(target, (int)CodewordLength),
                (int)((long)BlockCount * part / parts),
                (int)((long)BlockCount * (part + 1) / parts)));
        }
    }
}
