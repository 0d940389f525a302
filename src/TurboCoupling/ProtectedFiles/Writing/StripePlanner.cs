namespace TurboCoupling;

/// <summary>
/// Chooses the length, the code and the packets of each stripe. Headers record the outcome, so a release may choose
/// otherwise without changing the format.
/// </summary>
internal sealed class StripePlanner(ProtectionOptions options)
{
    // From this length on, a stripe has full packets and no more redundancy than its rate asks for.
    private const double LargeStripe = 1e6;
    private const int MinPacketSymbols = 16, MinPackets = 12;

    // How many standard deviations of the share of lost packets a small stripe is given in reserve.
    private const double Reserve = 4;

    private const int MinCycles = 256, MaxCycles = 8192, CyclesInRedundancy = 32;

    private readonly CodeFitter _fitter = new(options);
    private readonly Dictionary<int, StripePlan> _plans = [];

    /// <summary>The content of every stripe but the last, which takes up to twice as much.</summary>
    public int StripeLength => (int)(StripeHeader.MaxLength / 2 * Math.Min(1, 4 * _fitter.Rate));

    /// <summary>
    /// The cycles of an interleaved file. A hole takes at most one cycle more from a stripe than its share, so a cycle
    /// is small beside the redundancy; beyond that, long runs of packets spare a disk its seeks.
    /// </summary>
    public int Cycles => (int)Math.Clamp(CyclesInRedundancy / (1 - _fitter.Rate), MinCycles, MaxCycles);

    public StripePlan Plan(int length) =>
        _plans.TryGetValue(length, out StripePlan? plan) ? plan : _plans[length] = Choose(length);

    private StripePlan Choose(int length)
    {
        var message = new Message(length);
        Ensemble asked = options.Ensemble;

        // Small packets cost headers and few packets cost luck; the square root balances the two.
        double balanced = StripeHeader.MaxPacketSymbols * Math.Sqrt(length / LargeStripe);
        int packetSymbols = (int)Math.Clamp(balanced, MinPacketSymbols, StripeHeader.MaxPacketSymbols);
        double rate = asked.Rate / (1 + ExtraRedundancy(message.Symbols, packetSymbols));
        var (recipe, code) = _fitter.Fit(message.Symbols, asked.RhoFor(rate));

        // What less puncturing cannot supply is made up by repeating symbols.
        double sent = Math.Max(message.Frames(code) * code.CodewordLength, message.Symbols / rate);
        int packets = Math.Max(MinPackets, (int)Math.Ceiling(sent / packetSymbols));
        return new StripePlan(recipe, code, packets, (int)Math.Ceiling(sent / packets));
    }

    private double ExtraRedundancy(int symbols, int packetSymbols)
    {
        double rate = options.Ensemble.Rate;
        double Deviation(double packets) => Math.Sqrt((1 - rate) / packets);
        double large = Deviation(LargeStripe / sizeof(uint) / StripeHeader.MaxPacketSymbols);
        return Math.Clamp(Reserve * (Deviation((double)symbols / packetSymbols) - large), 0, 1);
    }
}
