namespace TurboCoupling;

/// <summary>How a PPC chain ends.</summary>
public enum Termination
{
    /// <summary>The paper's zero padding. At high rates it leaves the last block weaker than the rest.</summary>
    Paper,

    /// <summary>More zero padding, so that the end of the chain is not its weak point.</summary>
    Strong,
}
