namespace TurboCoupling;

/// <summary>Where a trellis reads or makes a bit.</summary>
/// <param name="Block">The trellis's block; in a <see cref="Wiring"/>, counted from the bit's own.</param>
/// <param name="Trellis">The trellis within the block.</param>
/// <param name="Step">The step within the trellis.</param>
/// <param name="IsParity">Whether the bit is the step's parity and not its input.</param>
internal readonly record struct Position(int Block, int Trellis, int Step, bool IsParity)
{
    public bool SharesTrellis(in Position other) => Block == other.Block && Trellis == other.Trellis;

    public Position Later(int blocks) => this with { Block = Block + blocks };
}
