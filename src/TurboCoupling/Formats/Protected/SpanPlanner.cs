namespace TurboCoupling;

/// <summary>
/// Chooses the length, the code and the packets of each span. Headers record the outcome, so a release may choose
/// otherwise without changing the format.
/// </summary>
internal sealed class SpanPlanner(ProtectionOptions options)
{
    // From this length on, a span has full packets and no more redundancy than its rate asks for.
    private const double LargeSpan = 1e6;
    private const int MinPacketSymbols = 16, MinPackets = 12;

    // How many standard deviations of the share of lost packets a small span is given in reserve.
    private const double Reserve = 4;

    private readonly CodeFitter _fitter = new(options);
    private (int Length, SpanPlan Plan)? _latest;

    /// <summary>The content of every span but the last, which takes up to twice as much.</summary>
    public int SpanLength => (int)(SpanHeader.MaxLength / 2 * Math.Min(1, 4 * _fitter.Rate));

    public SpanPlan Plan(int length)
    {
        if (_latest?.Length != length)
        {
            _latest = (length, Choose(length));
        }

        return _latest.Value.Plan;
    }

    private SpanPlan Choose(int length)
    {
        var message = new Message(length);
        Ensemble asked = options.Ensemble;

        // Small packets cost headers and few packets cost luck; the square root balances the two.
        int packetSymbols = (int)Math.Clamp(
            SpanHeader.MaxPacketSymbols * Math.Sqrt(length / LargeSpan), MinPacketSymbols, SpanHeader.MaxPacketSymbols);
        double rate = asked.Rate / (1 + ExtraRedundancy(message.Symbols, packetSymbols));
        var (recipe, code) = _fitter.Fit(message.Symbols, asked.RhoFor(rate));

        // What less puncturing cannot supply is made up by repeating symbols.
        double sent = Math.Max(message.Frames(code) * code.CodewordLength, message.Symbols / rate);
        int packets = Math.Max(MinPackets, (int)Math.Ceiling(sent / packetSymbols));
        return new SpanPlan(recipe, code, packets, (int)Math.Ceiling(sent / packets));
    }

    private double ExtraRedundancy(int symbols, int packetSymbols)
    {
        double rate = options.Ensemble.Rate;
        double Deviation(double packets) => Math.Sqrt((1 - rate) / packets);
        double large = Deviation(LargeSpan / sizeof(uint) / SpanHeader.MaxPacketSymbols);
        return Math.Clamp(Reserve * (Deviation((double)symbols / packetSymbols) - large), 0, 1);
    }
}
