namespace TurboCoupling;

/// <summary>
/// What steers an <see cref="EventSearch"/>, in sixteenths of a sent bit. Prices decide which words are found first,
/// and never what a word adds to the floor.
/// </summary>
/// <param name="Lonely">A position that no error event covers yet, far from all others.</param>
/// <param name="Rise">The first step by which the search raises its limit.</param>
internal readonly record struct Prices(int Lonely, int Rise)
{
    /// <summary>One sent bit.</summary>
    public const int Bit = 16;

    /// <summary>Each sent parity that an error event spans, since about half of them are ones.</summary>
    public const int Span = Bit / 2;

    /// <summary>Favours light words, also with many ones in an event.</summary>
    public static Prices Broad(Wiring wiring) => Of(wiring, 0.35);

    /// <summary>Favours cycles of events with two ones each, whose number does not fall with K.</summary>
    public static Prices Narrow(Wiring wiring) => Of(wiring, 1);

    // Two lonely positions need the parity of one more event, and a coincidence whose chance is about one over the
    // trellis's sent parities. Each is priced at a power of that chance. A sent bit is taken to fail with nine tenths
    // of the erasure probability at capacity, where floors are of interest.
    private static Prices Of(Wiring wiring, double power)
    {
        double parities = wiring.Trellises.Average(trellis => trellis.SentBefore[^1]);
        double share = parities / wiring.Trellises.Average(trellis => trellis.Steps.Length);
        double nat = Bit / -Math.Log(0.9 * Math.Max(1 - wiring.Rate, 0.01));
        return new((int)((2 * share * Bit) + (power * Math.Log(Math.Max(8, parities)) * nat)), (int)(2 * nat));
    }
}
