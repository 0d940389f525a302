namespace TurboCoupling;

/// <summary>
/// The words that trap a soft decoder in a window, although they are no codewords of the chain. They are the light
/// words of one block on its own. Immutable.
/// </summary>
/// <remarks>
/// A block is the newest for a while, and its two trellises can then make each other sure of such a word. The later
/// blocks that read those bits usually overturn it, but sometimes they explain it by errors of their own. The shares
/// below are measured, as docs/floor.md describes.
/// </remarks>
internal sealed class TrappingSets
{
    // A word of three information bits that has occurred stays so often in a window of m + 2 blocks. That hardly
    // depends on the noise, since a block leaves as soon as its readers have reached a given state.
    private const double ThreeBitsStay = 3e-3;

    private readonly double _perWord;

    private TrappingSets(CoupledCode code, int window)
    {
        Block = BlockOf(code.Graph);

        // Each block beyond the last reader leaves that reader fewer errors to explain a word by.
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
    /// In an error event of three ones each bit is backed by two others, which outweighs the damping of the extrinsics.
    /// Pairs level off, and most even words are cycles of pairs.
    /// </remarks>
    public static double Stays(int bits) => bits switch
    {
        <= 2 => 0.25,
        3 => 1,
        _ => bits % 2 == 0 ? 0.02 : 0.07,
    };

    /// <summary>
    /// The factor on a word's chance that gives how often a frame loses it. One that no later block reads is a
    /// codeword, and is counted as such. One with a bit that the block reads only once has no loop to be sure in.
    /// </summary>
    public double Factor(Word word) => word.IsAtEnd && word.InformationBits(Block, 0).All(IsReadTwice)
        ? _perWord * Stays(word.InformationWeight)
        : 0;

    private bool IsReadTwice(long bit) =>
        Block.Positions(ChainBit.Number(bit)).ToArray().Count(position => position.Block == 0) > 1;
}
