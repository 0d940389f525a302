namespace TurboCoupling;

/// <summary>
/// A chain of blocks that follow one <see cref="CodeGraph"/>, and where each lies in a frame. Its size does not grow
/// with the chain. Immutable.
/// </summary>
internal sealed class Layout
{
    // Entry i: the zeros that pad the first i of the padded blocks.
    private readonly long[] _paddingBefore;

    /// <param name="graph">The pattern of every block.</param>
    /// <param name="blockCount">The blocks in a frame.</param>
    /// <param name="padding">For each of the last blocks, how many bits at the end of its information are zero.</param>
    public Layout(CodeGraph graph, int blockCount, ReadOnlySpan<int> padding)
    {
        (Graph, BlockCount) = (graph, blockCount);
        _paddingBefore = new long[padding.Length + 1];
        for (int i = 0; i < padding.Length; i++)
        {
            _paddingBefore[i + 1] = _paddingBefore[i] + padding[i];
        }
    }

    public CodeGraph Graph { get; }

    public int BlockCount { get; }

    /// <summary>The information bits in the blocks before <paramref name="block"/>, which may be the count.</summary>
    public long InformationStart(int block) => ((long)block * Graph.Shape.Information)
        - _paddingBefore[Math.Max(0, block - (BlockCount + 1 - _paddingBefore.Length))];

    /// <summary>The code bits in the blocks before <paramref name="block"/>, which may be the count.</summary>
    public long CodewordStart(int block) => InformationStart(block) + ((long)block * Graph.SentParities.Length);

    public int InformationLength(int block) => (int)(InformationStart(block + 1) - InformationStart(block));

    public int SentLength(int block) => InformationLength(block) + Graph.SentParities.Length;

    /// <summary>The numbers of a block's information bits that are zero, to end the chain.</summary>
    public Range Padding(int block) => InformationLength(block)..Graph.Shape.Information;

    /// <summary>A block's part of a frame's information.</summary>
    public Range InformationRange(int block) => (int)InformationStart(block)..(int)InformationStart(block + 1);

    /// <summary>A block's part of a frame's codeword.</summary>
    public Range CodewordRange(int block) => (int)CodewordStart(block)..(int)CodewordStart(block + 1);
}
