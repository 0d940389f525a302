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

    // The redundancy that a small stripe gets in reserve, in standard deviations of the number of packets that arrive.
    // It is a choice between the size of small files and their risk of bad luck.
    private const double Reserve = 4;

    private const int MinCycles = 256, MaxCycles = 8192, CyclesInRedundancy = 32;

    private readonly CodeFitter _fitter = new(options);
    private readonly Dictionary<int, StripePlan> _plans = [];

    /// <summary>The content of every stripe but the last, which takes up to twice as much.</summary>
    /// <remarks>
    /// Below rate 1/4 it shrinks with the rate, so that the packets of the last stripe stay within
    /// <see cref="StripeHeader.MaxSymbols"/>.
    /// </remarks>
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

        // Small packets spend much on headers, and few packets make the share that is lost vary widely. As a
        // compromise, both their size and their number grow with the square root of the length.
        double balanced = StripeHeader.MaxPacketSymbols * Math.Sqrt(length / LargeStripe);
        int packetSymbols = (int)Math.Clamp(balanced, MinPacketSymbols, StripeHeader.MaxPacketSymbols);
        double rate = asked.Rate / (1 + ExtraRedundancy(message.Symbols, packetSymbols));
        var (recipe, code) = _fitter.Fit(message.Symbols, asked.RhoFor(rate));

        // What less puncturing cannot supply is made up by repeating symbols.
        double sent = Math.Max(message.Frames(code) * code.CodewordLength, message.Symbols / rate);
        int packets = Math.Max(MinPackets, (int)Math.Ceiling(sent / packetSymbols));
        return new StripePlan(recipe, code, packets, (int)Math.Ceiling(sent / packets));
    }

    /// <summary>The share by which a small stripe is sent longer than its rate asks for.</summary>
    /// <remarks>
    /// Let the message fill k packets, so that k/R are sent at rate R. At the greatest loss that any code bears, 1 − R,
    /// the number that arrive is binomial with mean k and variance k·(1 − R). Relative to k, its deviation is
    /// √((1 − R)/k). Only the excess over the deviation of a large stripe is made up for.
    /// </remarks>
    private double ExtraRedundancy(int symbols, int packetSymbols)
    {
        double rate = options.Ensemble.Rate;
        double Deviation(double packets) => Math.Sqrt((1 - rate) / packets);
        double large = Deviation(LargeStripe / sizeof(uint) / StripeHeader.MaxPacketSymbols);
        return Math.Clamp(Reserve * (Deviation((double)symbols / packetSymbols) - large), 0, 1);
    }
}
