namespace TurboCoupling;

/// <summary>
/// A damaged packet as the soft decoder sees it: which index it has, and how noisy each piece of it is.
/// </summary>
/// <remarks>
/// Noise is stated as the correlation 1 − 2p between the bits received and sent, where p is the crossover. Garbage has
/// the correlation 0, so the probability that a piece is in its place and is not garbage is simply a factor.
/// </remarks>
internal sealed class NoisyPacket
{
    /// <summary>
    /// The symbols of a piece, which is the unit in which the noise may vary. Shorter pieces would trace a burst more
    /// closely, but give fewer bits to judge each by.
    /// </summary>
    public const int PieceSymbols = 32;

    // A clean preamble proves little, since the flipped bits may lie together somewhere else. So no bit of a damaged
    // packet gets an LLR above ln(999), about 7.
    private const double LeastCrossover = 1e-3;

    // The prior that a hole really begins in a packet that no other follows; else noise has just hidden the next. The
    // hole may begin anywhere, so the probability that a piece lies in it grows evenly along the packet.
    private const double HoleShare = 0.9;

    private NoisyPacket(ReceivedPacket received, double crossover, (int, double) tracked, bool[]? erased)
    {
        (Received, Crossover, Erased) = (received, Math.Max(LeastCrossover, crossover), erased);
        Tracked = tracked;
        (Index, Probability) = tracked;
        Correlations = new double[Pieces(received.Symbols.Length)];
        for (int piece = 0; piece < Correlations.Length; piece++)
        {
            double inHole = received.IsAtHole ? HoleShare * (piece + 0.5) / Correlations.Length : 0;
            Correlations[piece] = IsWiped(piece) ? 0 : Probability * (1 - inHole) * BestCorrelation;
        }
    }

    public ReceivedPacket Received { get; }

    /// <summary>Its <see cref="WipedSymbols"/>.</summary>
    public bool[]? Erased { get; }

    /// <summary>The noise that its preamble and those nearby have met.</summary>
    public double Crossover { get; }

    /// <summary>The correlation of a piece that has the right index and has met no more than that noise.</summary>
    public double BestCorrelation => 1 - (2 * Crossover);

    /// <summary>The index that the <see cref="IndexTracker"/> gave it, and the probability that it is right.</summary>
    public (int Index, double Probability) Tracked { get; }

    public int Index { get; set; }

    /// <summary>The probability that <see cref="Index"/> is right.</summary>
    public double Probability { get; set; }

    /// <summary>For each piece, 1 − 2p, where a bit differs from the one sent there with probability p.</summary>
    public double[] Correlations { get; }

    public static int Pieces(int packetSymbols) => (packetSymbols + PieceSymbols - 1) / PieceSymbols;

    /// <summary>The stripe's damaged packets, as their preambles and indices describe them.</summary>
    public static NoisyPacket[] Of(ReceivedStripe stripe, double[] crossovers, bool[]?[] erased)
    {
        var tracked = IndexTracker.Locate(stripe, crossovers);
        return
        [
            .. Enumerable.Range(0, tracked.Length)
                .Where(i => !stripe.Packets[i].IsIntact)
                .Select(i => new NoisyPacket(stripe.Packets[i], crossovers[i], tracked[i], erased[i])),
        ];
    }

    /// <summary>Whether a piece holds an erased symbol, and so counts for nothing.</summary>
    public bool IsWiped(int piece) => Erased is not null
        && Erased.AsSpan((piece * PieceSymbols)..Math.Min((piece + 1) * PieceSymbols, Erased.Length)).Contains(true);

    /// <summary>
    /// The magnitude of the LLRs in a piece, ln((1 − p)/p). It is rounded to the steps of the <see cref="Posteriors"/>,
    /// so that subtracting it from them leaves no trace of the packet in the extrinsic LLRs.
    /// </summary>
    public float Llr(int piece) =>
        (float)Math.Round(2 * Math.Atanh(Correlations[piece]) * Posteriors.StepsPerLlr) / Posteriors.StepsPerLlr;
}
