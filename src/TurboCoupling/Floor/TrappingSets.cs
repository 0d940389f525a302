namespace TurboCoupling;

/// <summary>
/// The words that trap a soft decoder in a window, although they are no codewords of the chain. They are the light
/// words of one block on its own. Immutable.
/// </summary>
/// <remarks>
/// While a block is the newest in the window, the blocks that read its bits have not arrived, and it is decoded like a
/// plain turbo code. If the noise favours one of that code's light words, its two trellises make each other sure of it.
/// The later blocks usually overturn the word, but sometimes they explain it by errors of their own, and then it
/// <em>stays</em>. How often that happens is measured, and the calibration <c>TrappingSetShares</c> measures it again.
/// </remarks>
internal sealed class TrappingSets
{
    /// <summary>
    /// The chance that a word of three information bits stays in a window of m + 2 blocks, given that it has occurred.
    /// That hardly depends on the noise, since a block leaves as soon as the blocks that read it have reached a given
    /// state.
    /// </summary>
    public const double ThreeBitsStay = 3e-3;

    private readonly double _perWord;

    private TrappingSets(CoupledCode code, int window)
    {
        Block = BlockOf(code.Graph);

        // The window holds this many blocks after the last one that reads the word's bits. Each of them helps to decode
        // that reader, and leaves it fewer errors to explain the word by. The inverse square is empirical.
        int helpers = Math.Max(1, window - code.Graph.Memory - 1);
        _perWord = code.ChainLength * ThreeBitsStay / (helpers * helpers);
    }

    /// <summary>One block, with nothing before or after it.</summary>
    public Wiring Block { get; }

    /// <summary>
    /// Whether the floor of a soft decoder's window is made of trapping sets that the search does not find. In GSC-PCC
    /// one block may hold three of a bit's four positions, and outvote the fourth. The sets then span several blocks.
    /// They are negligible only beside the light codewords of bits that are not repeated.
    /// </summary>
    public static bool AreUnsought(Ensemble ensemble) => ensemble is { Scheme: Scheme.GscPcc, HasHighFloor: false };

    /// <summary>Null without a window, and for any scheme but PIC.</summary>
    public static TrappingSets? Of(CoupledCode code, int? window) =>
        window < code.BlockCount && code.Graph.IsCoupled && code.Ensemble.Scheme == Scheme.Pic
            ? new(code, window.Value)
            : null;

    public static Wiring BlockOf(CodeGraph graph) => new(new Layout(graph, 1, padding: []));

    /// <summary>How often a word of so many information bits stays, relative to one of three.</summary>
    /// <remarks>
    /// The values are measured. In an error event of three ones each bit is backed by two others, which outweighs the
    /// damping of the extrinsics. In an event of two ones the wrong LLRs level off, and most words with an even number
    /// of bits are cycles of such events.
    /// </remarks>
    public static double Stays(int bits) => bits switch
    {
        <= 2 => 0.25,
        3 => 1,
        _ => bits % 2 == 0 ? 0.02 : 0.07,
    };

    /// <summary>
    /// The factor that turns the chance that a word occurs in one block into how often a frame loses it.
    /// </summary>
    /// <remarks>
    /// It is 0 in two cases. A word whose bits no later block reads is a codeword of the chain, and is counted as such.
    /// And a bit that the block reads only once is not passed back and forth between its trellises, so they cannot make
    /// each other sure of it.
    /// </remarks>
    public double Factor(Word word) => word.IsAtEnd && word.InformationBits(Block, 0).All(IsReadTwice)
        ? _perWord * Stays(word.InformationWeight)
        : 0;

    private bool IsReadTwice(long bit) =>
        Block.Positions(ChainBit.Number(bit)).ToArray().Count(position => position.Block == 0) > 1;
}
