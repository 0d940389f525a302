namespace TurboCoupling;

/// <summary>The two ends of a frame that a <see cref="Schedule"/> decodes whole.</summary>
internal interface IFrameBlocks
{
    /// <summary>Puts the next block into the chain. Block 0 starts a new frame.</summary>
    void Load(int block);

    /// <summary>Takes a finished block out of it.</summary>
    void Read(int block);
}
