namespace TurboCoupling;

/// <summary>The blocks of a frame under decoding, as a <see cref="Schedule"/> sees them.</summary>
internal interface IChain
{
    /// <summary>Whether a window's only aim is to let its oldest block go, with as little work as may be.</summary>
    bool FollowsWave => false;

    /// <summary>
    /// Whether a visit could change anything: the block has unfinished work, or a neighbour has changed its bits.
    /// </summary>
    bool NeedsVisit(int block);

    /// <summary>Whether the block is known to gain nothing from more work on later ones.</summary>
    bool IsFinished(int block) => false;

    /// <summary>Runs the block's turbo decoder and hands what it learns to its neighbours.</summary>
    void Visit(int block);
}
