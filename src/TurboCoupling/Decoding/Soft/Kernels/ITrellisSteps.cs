namespace TurboCoupling;

/// <summary>The recursion that runs from a trellis's start to its end, and gives α.</summary>
internal readonly struct Forward;

/// <summary>The recursion that runs from a trellis's end to its start, and gives β.</summary>
internal readonly struct Backward;

/// <summary>
/// Where the <see cref="Sweeps{TVector, TMetric, TShape, TSteps}"/> of one vector of lanes get the metrics of their
/// bits, and where they leave what they find out.
/// </summary>
internal interface ITrellisSteps<TVector>
{
    /// <summary>
    /// Steps are named by multiples of this, which saves the multiplications of finding their values in memory.
    /// </summary>
    static abstract nint Stride { get; }

    /// <summary>Whether <see cref="PutParity"/> is wanted.</summary>
    bool TakesParities { get; }

    /// <summary>
    /// Whether anything is known of the step's parity in some lane. In a code with side inputs, it tells the main steps
    /// from theirs.
    /// </summary>
    bool HasParity(nint step);

    /// <summary>
    /// Whether the step's input is a known zero in all lanes and its parity is punctured. It then only moves the
    /// metrics to other states, and has no extrinsic.
    /// </summary>
    bool IsIdle(nint step);

    /// <summary>Whether a recursion must normalise its state metrics once it has taken this step.</summary>
    bool Normalizes<TDirection>(nint step);

    /// <summary>The metric of a 1 at the step's input. A sweep asks before it puts anything at that step.</summary>
    TVector Input(nint step);

    /// <summary>The metric of a 1 as the step's parity.</summary>
    TVector Parity(nint step);

    /// <summary>Takes the metrics of all paths with a 0 and with a 1 at the input, without the input's own.</summary>
    void PutInput(nint step, TVector zeros, TVector ones);

    /// <summary>Takes the same for the parity.</summary>
    void PutParity(nint step, TVector zeros, TVector ones);
}
