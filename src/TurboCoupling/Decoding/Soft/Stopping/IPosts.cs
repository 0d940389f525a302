namespace TurboCoupling;

/// <summary>What coupled blocks have said to each other, as a <see cref="StopPolicy"/> sees it.</summary>
internal interface IPosts
{
    /// <summary>Whether two blocks, at most m apart, lean opposite ways on a bit that they share.</summary>
    bool Contradict(int block, int other);
}
