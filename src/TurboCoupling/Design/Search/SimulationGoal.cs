namespace TurboCoupling;

/// <summary>What the next frames of a <see cref="SimulatedCandidate"/> are to find out.</summary>
internal enum SimulationGoal
{
    /// <summary>Where the waterfall roughly is, from short chains on a channel that loses many of them.</summary>
    Find,

    /// <summary>Its place and slope, from short chains as far down it as the work still sees frames lost.</summary>
    Fit,

    /// <summary>Whether the real code loses as many frames at its waterfall as the fit says.</summary>
    CheckWaterfall,

    /// <summary>Whether it loses any on a much better channel, where only a floor could cause that.</summary>
    CheckFloor,
}
