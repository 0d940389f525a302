namespace TurboCoupling;

/// <summary>What a simulation has counted at one channel parameter. Immutable.</summary>
/// <param name="Parameter">
/// The erasure probability, Eb/N0 in dB or crossover probability; see <see cref="ChannelKind"/>.
/// </param>
public sealed record ErrorCounts(double Parameter)
{
    /// <summary>The frames simulated.</summary>
    public long Frames { get; init; }

    /// <summary>The information bits in those frames.</summary>
    public long Bits { get; init; }

    /// <summary>The blocks in those frames.</summary>
    public long Blocks { get; init; }

    /// <summary>The information bits left wrong or erased. An erased bit is never guessed.</summary>
    public long BitErrors { get; init; }

    /// <summary>The blocks with a bit error.</summary>
    public long BlockErrors { get; init; }

    /// <summary>The frames with a bit error.</summary>
    public long FrameErrors { get; init; }

    /// <summary>The sum over frames of the square of their bit errors, which tells how the errors cluster.</summary>
    public double SquaredBitErrors { get; init; }

    /// <summary>The sum over frames of the square of their block errors.</summary>
    public double SquaredBlockErrors { get; init; }

    /// <summary>The turbo iterations of a soft decoder, over all blocks and visits; 0 on the erasure channel.</summary>
    public long Iterations { get; init; }

    /// <summary>The wall time spent. Points that are simulated together share theirs equally.</summary>
    public double Seconds { get; init; }

    /// <summary>
    /// The bit error rate. Its interval treats frames, not bits, as independent, so it is as wide as the clustering
    /// of errors demands. With no errors, the upper end is that of <see cref="Fer"/>.
    /// </summary>
    public ErrorRate Ber => ConfidenceIntervals.Clustered(BitErrors, SquaredBitErrors, Bits, Frames);

    /// <summary>The block error rate, with an interval like that of <see cref="Ber"/>.</summary>
    public ErrorRate Bler => Blocks == Frames
        ? Fer
        : ConfidenceIntervals.Clustered(BlockErrors, SquaredBlockErrors, Blocks, Frames);

    /// <summary>The frame error rate, with its Clopper–Pearson interval.</summary>
    public ErrorRate Fer => ConfidenceIntervals.ClopperPearson(FrameErrors, Frames);

    /// <summary>Adds the counts of other frames of the same simulation, such as another shard's.</summary>
    /// <param name="other">Counts at the same parameter.</param>
    /// <returns>The sum.</returns>
    /// <exception cref="ArgumentException">The parameters differ.</exception>
    public ErrorCounts Add(ErrorCounts other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return other.Parameter != Parameter
            ? throw Require.Invalid(
                nameof(other), $"Counts at {other.Parameter} cannot be added to counts at {Parameter}.")
            : new ErrorCounts(Parameter)
            {
                Frames = Frames + other.Frames,
                Bits = Bits + other.Bits,
                Blocks = Blocks + other.Blocks,
                BitErrors = BitErrors + other.BitErrors,
                BlockErrors = BlockErrors + other.BlockErrors,
                FrameErrors = FrameErrors + other.FrameErrors,
                SquaredBitErrors = SquaredBitErrors + other.SquaredBitErrors,
                SquaredBlockErrors = SquaredBlockErrors + other.SquaredBlockErrors,
                Iterations = Iterations + other.Iterations,
                Seconds = Seconds + other.Seconds,
            };
    }
}
