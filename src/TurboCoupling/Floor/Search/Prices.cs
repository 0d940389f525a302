namespace TurboCoupling;

/// <summary>
/// The costs that guide an <see cref="EventSearch"/>, in sixteenths of a sent bit so that they can be integers.
/// </summary>
/// <remarks>
/// The search builds a word bit by bit, and cannot know how heavy it will become. So it charges for the bits that it
/// has, and adds a guess for each <em>open</em> position: a place where a trellis reads one of those bits, and which no
/// error event covers yet. A partial word that is too dear is dropped. Prices therefore decide which words are found
/// first, and never what a word adds to the floor.
/// </remarks>
/// <param name="OpenPosition">The guess for an open position that is far from all others.</param>
/// <param name="LimitStep">The first amount by which the search raises its limit on the price.</param>
internal readonly record struct Prices(int OpenPosition, int LimitStep)
{
    /// <summary>The price of one sent bit.</summary>
    public const int Bit = 16;

    /// <summary>The price of each sent parity that an error event spans, since about half of them are ones.</summary>
    public const int SpannedParity = Bit / 2;

    /// <summary>
    /// Makes open positions cheap. The search then affords more information bits, and finds the light words that have
    /// many ones in an event.
    /// </summary>
    public static Prices Broad(Wiring wiring) => Of(wiring, 0.35);

    /// <summary>
    /// Makes open positions dear. The search then spends its work on long events with just two ones each. Cycles of
    /// such events matter because their number does not fall as K grows.
    /// </summary>
    public static Prices Narrow(Wiring wiring) => Of(wiring, 1);

    /// <summary>The prices for a code.</summary>
    /// <param name="wiring">The code.</param>
    /// <param name="power">
    /// How fully an open position is charged for being unlikely to close. It is a choice that trades one kind of word
    /// against another; the calibration <c>SearchPrices</c> shows what each value finds.
    /// </param>
    public static Prices Of(Wiring wiring, double power)
    {
        double sentParities = wiring.Trellises.Average(trellis => trellis.SentBefore[^1]);
        double sentShare = sentParities / wiring.Trellises.Average(trellis => trellis.Steps.Length);

        // A price stands for the logarithm of a chance. Each sent bit makes a word ε times as likely to be erased, so
        // a factor of e, one nat, is worth 1/ln(1/ε) bits. Floors are of interest a little short of capacity, and so ε
        // is taken as nine tenths of 1 − R.
        double pricePerNat = Bit / -Math.Log(0.9 * Math.Max(1 - wiring.Rate, 0.01));

        // Closing a position takes two things. One is an error event, whose part is put at two parity ones before
        // puncturing. The other is that the interleaver happens to place a second bit of the word nearby, and the
        // chance of that is about one over the parities that the trellis sends.
        double ofEvent = 2 * sentShare * Bit;
        double ofCoincidence = power * Math.Log(Math.Max(8, sentParities)) * pricePerNat;
        return new(OpenPosition: (int)(ofEvent + ofCoincidence), LimitStep: (int)(2 * pricePerNat));
    }
}
