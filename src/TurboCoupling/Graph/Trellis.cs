namespace TurboCoupling;

/// <summary>One encoder of a <see cref="BlockShape"/>, and the numbers of the bits that it makes.</summary>
/// <param name="Code">The component code.</param>
/// <param name="Length">The inputs that it reads, side inputs too, and so its parities.</param>
/// <param name="TailSteps">The steps that return it to state 0; none if it stays open.</param>
/// <param name="FirstParity">The number of its first parity.</param>
/// <param name="FirstTail">The number of its first tail bit. A tail is input and parity in turn.</param>
internal sealed record Trellis(RscCode Code, int Length, int TailSteps, int FirstParity, int FirstTail)
{
    /// <summary>All its steps, as if the tail had side inputs too.</summary>
    public int Steps => Length + (TailSteps * Code.InputsPerStep);

    /// <summary>
    /// The real parity bits. The step of a side input has a number for a parity too, but that is always 0.
    /// </summary>
    public int ParityCount => Length / Code.InputsPerStep;

    public Range Parities => FirstParity..(FirstParity + Length);

    public Range Tail => FirstTail..(FirstTail + (2 * TailSteps));

    /// <summary>The number of one of the <see cref="ParityCount"/> parities.</summary>
    public int Parity(int index) => FirstParity + ((index + 1) * Code.InputsPerStep) - 1;
}
