namespace TurboCoupling;

/// <summary>A damaged packet as evidence: where it belongs, and how far each piece of it can be trusted.</summary>
internal sealed class NoisyPacket
{
    /// <summary>The symbols of a piece, which is the unit in which the noise may vary.</summary>
    public const int PieceSymbols = 32;

    // A clean preamble proves little, since the flipped bits may lie together somewhere else.
    private const double LeastCrossover = 1e-3;

    // The hole begins anywhere with equal probability, and other damage may have hidden the next packet.
    private const double HoleShare = 0.9;

    private NoisyPacket(ReceivedPacket received, double crossover, (int, double) place, bool[]? erased)
    {
        (Received, Crossover, Erased) = (received, Math.Max(LeastCrossover, crossover), erased);
        (Index, Probability) = Tracked = place;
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

    /// <summary>The correlation of a piece that is in its place and has met no more than that.</summary>
    public double BestCorrelation => 1 - (2 * Crossover);

    /// <summary>The place that the <see cref="IndexTracker"/> gave it, and the probability that it is right.</summary>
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
        var places = IndexTracker.Locate(stripe, crossovers);
        return
        [
            .. Enumerable.Range(0, places.Length)
                .Where(i => !stripe.Packets[i].IsIntact)
                .Select(i => new NoisyPacket(stripe.Packets[i], crossovers[i], places[i], erased[i])),
        ];
    }

    /// <summary>Whether a piece holds an erased symbol, and so counts for nothing.</summary>
    public bool IsWiped(int piece) => Erased is not null
        && Erased.AsSpan((piece * PieceSymbols)..Math.Min((piece + 1) * PieceSymbols, Erased.Length)).Contains(true);

    /// <summary>In whole steps of the posteriors, so that it can be taken out of them without a trace.</summary>
    public float Llr(int piece) =>
        (float)Math.Round(2 * Math.Atanh(Correlations[piece]) * Posteriors.PerLlr) / Posteriors.PerLlr;
}
