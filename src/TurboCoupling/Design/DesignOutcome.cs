namespace TurboCoupling;

/// <summary>What a <see cref="CodeDesigner"/> found. Immutable.</summary>
public sealed record DesignOutcome
{
    internal DesignOutcome(RatedDesign winner, RatedDesign[] runnersUp, RatedDesign? paper, bool isComplete) =>
        (Winner, RunnersUp, Paper, IsComplete) = (winner, runnersUp, paper, isComplete);

    /// <summary>The best code, mended, and measured on noise that played no part in choosing it.</summary>
    public RatedDesign Winner { get; }

    /// <summary>The next best, in order. They are not mended, and are measured more roughly.</summary>
    public IReadOnlyList<RatedDesign> RunnersUp { get; }

    /// <summary>
    /// The better of the paper's PIC and PPC at this rate and latency: (1,5/7), m = 1, random puncturing and the λ with
    /// the best threshold. Null if the chain is too short for them.
    /// </summary>
    public RatedDesign? Paper { get; }

    /// <summary>False if <see cref="DesignRequest.Time"/> ended the search, so that a repeat may differ.</summary>
    public bool IsComplete { get; }
}
