namespace TurboCoupling;

/// <summary>One encoder of a <see cref="BlockShape"/>, and the numbers of the bits that it makes.</summary>
/// <param name="Code">The component code.</param>
/// <param name="Length">The inputs that it reads, and so its parities.</param>
/// <param name="TailSteps">The steps that return it to state 0; none if it stays open.</param>
/// <param name="FirstParity">The number of its first parity.</param>
/// <param name="FirstTail">The number of its first tail bit. A tail is input and parity in turn.</param>
internal sealed record Trellis(RscCode Code, int Length, int TailSteps, int FirstParity, int FirstTail)
{
    public int Steps => Length + TailSteps;

    public Range Parities => FirstParity..(FirstParity + Length);

    public Range Tail => FirstTail..(FirstTail + (2 * TailSteps));
}
