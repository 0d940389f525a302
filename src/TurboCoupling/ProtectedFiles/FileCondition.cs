namespace TurboCoupling;

/// <summary>The state of a protected file.</summary>
public enum FileCondition
{
    /// <summary>Every packet is intact, and the input holds nothing else.</summary>
    Whole,

    /// <summary>It is damaged, but all of the content can be restored.</summary>
    Repairable,

    /// <summary>Some of the content cannot be restored.</summary>
    Lost,
}
