namespace TurboCoupling;

/// <summary>
/// Chooses the length, the code and the packets of each span. Headers record the outcome, so a release may choose
/// otherwise without changing the format.
/// </summary>
internal sealed class SpanPlanner
{
    // The least K that may be asked for, and the least that a tiny message is fitted into.
    private const int MinBlockLength = 40, MinFittedLength = 8;

    // Short chains expand a message up to twice as much as the chain that was asked for.
    private const int MaxExpansion = 24;

    // From this length on, a span has full packets and no more redundancy than its rate asks for.
    private const double LargeSpan = 1e6;
    private const int MinPacketSymbols = 16, MinPackets = 12;

    // How many standard deviations of the share of lost packets a small span is given in reserve.
    private const double Reserve = 4;

    private readonly ProtectionOptions _options;
    private readonly int _maxChainLength;
    private (int Length, SpanPlan Plan)? _latest;

    public SpanPlanner(ProtectionOptions options)
    {
        if (!CodeRecipe.CanStore(options.Interleaver))
        {
            throw Require.Invalid(
                "interleaver", $"A protected file cannot record a list of indices; use random, s-random or qpp.");
        }

        _options = options;
        Ensemble ensemble = options.Ensemble;
        Require.InRange(options.BlockLength, MinBlockLength, CodeRecipe.MaxBlockLength, "The block length of a protected file", "blockLength");
        int blocks = ensemble.RequireChainLength(options.ChainLength ?? DefaultChainLength(ensemble), CoupledCode.MaxChainLength);
        _maxChainLength = Math.Min(blocks, CodeRecipe.MaxFrameSize / options.BlockLength);
        if (_maxChainLength < 2 * ensemble.Memory)
        {
            throw Require.OutOfRange(
                "memory", $"With K = {options.BlockLength}, m may be at most {_maxChainLength / 2} in a protected file, not {ensemble.Memory}.");
        }

        CoupledCode largest = Recipe(ensemble, options.BlockLength, _maxChainLength).Draw();
        long size = Math.Max(largest.CodewordLength, largest.BlockLength * largest.ChainLength);
        if (size > MaxExpansion * largest.InformationLength)
        {
            throw Require.OutOfRange(
                "rate", $"{largest} carries too little: a protected file needs information in 1/{MaxExpansion} of the inputs and code bits.");
        }

        SpanLength = (int)(SpanHeader.MaxLength / 2 * Math.Min(1, 4 * largest.Rate));
    }

    /// <summary>The content of every span but the last, which takes up to twice as much so as never to be short.</summary>
    public int SpanLength { get; }

    public SpanPlan Plan(int length)
    {
        if (_latest?.Length != length)
        {
            _latest = (length, Choose(length));
        }

        return _latest.Value.Plan;
    }

    private static int DefaultChainLength(Ensemble ensemble) =>
        ensemble.Scheme == Scheme.Turbo ? 1 : Math.Max(100, 2 * ensemble.Memory);

    private static int DivideUp(double value, double divisor) => (int)Math.Ceiling(value / divisor);

    // The information in a chain, in units of K.
    private static double Capacity(Ensemble ensemble, int chainLength) =>
        (chainLength * ensemble.InformationShare) - Enumerable.Range(0, ensemble.Memory).Sum(
            after => EndPadding.Zeros(ensemble, after, ensemble.Lambda / ensemble.Memory, ensemble.InformationShare));

    private SpanPlan Choose(int length)
    {
        var message = new Message(length);
        Ensemble asked = _options.Ensemble;

        // Small packets cost headers and few packets cost luck; the square root balances the two.
        int packetSymbols = (int)Math.Clamp(
            SpanHeader.MaxPacketSymbols * Math.Sqrt(length / LargeSpan), MinPacketSymbols, SpanHeader.MaxPacketSymbols);
        double rate = asked.Rate / (1 + ExtraRedundancy(message.Symbols, packetSymbols));
        var (recipe, code) = Fit(message.Symbols, rho: asked.InformationShare * (1 - rate) / (2 * rate));

        // What less puncturing cannot supply is made up by repeating symbols.
        double sent = Math.Max(message.Frames(code) * code.CodewordLength, message.Symbols / rate);
        int packets = Math.Max(MinPackets, DivideUp(sent, packetSymbols));
        return new SpanPlan(recipe, code, packets, DivideUp(sent, packets));
    }

    private double ExtraRedundancy(int symbols, int packetSymbols)
    {
        double rate = _options.Ensemble.Rate;
        double Deviation(double packets) => Math.Sqrt((1 - rate) / packets);
        double large = Deviation(LargeSpan / sizeof(uint) / SpanHeader.MaxPacketSymbols);
        return Math.Clamp(Reserve * (Deviation((double)symbols / packetSymbols) - large), 0, 1);
    }

    // The fewest frames, then the fewest blocks, then the shortest blocks that hold the message. A small message gets
    // a short chain of short blocks, with no more memory than that chain can use.
    private (CodeRecipe Recipe, CoupledCode Code) Fit(int symbols, double rho)
    {
        Ensemble asked = _options.Ensemble;
        int scale = Math.Max(1, (int)Math.Sqrt(symbols) / 8);
        Ensemble ensemble = CodeRecipe.Storable(asked, asked.Lambda, Math.Min(asked.Memory, scale), rho);
        int frames = DivideUp(symbols, _options.BlockLength * Capacity(ensemble, _maxChainLength));
        int perFrame = DivideUp(symbols, frames);
        double padding = (_maxChainLength * ensemble.InformationShare) - Capacity(ensemble, _maxChainLength);
        int blocks = DivideUp(((double)perFrame / _options.BlockLength) + padding, ensemble.InformationShare);
        blocks = Math.Min(ensemble.Memory == 0 ? blocks : Math.Max(blocks, Math.Max(scale, 2 * ensemble.Memory)), _maxChainLength);

        double capacity = Capacity(ensemble, blocks);
        for (int blockLength = DivideUp(perFrame, capacity); ;)
        {
            CodeRecipe recipe = Recipe(ensemble, Allowed(blockLength), blocks);
            CoupledCode code = recipe.Draw();
            if (code.InformationLength >= perFrame || code.BlockLength == _options.BlockLength)
            {
                return (recipe, code);
            }

            // Rounding to whole bits left the frame a little short.
            blockLength = code.BlockLength + DivideUp(perFrame - code.InformationLength, capacity);
        }
    }

    private int Allowed(int blockLength)
    {
        int length = Math.Clamp(blockLength, MinFittedLength, _options.BlockLength);
        return _options.Interleaver == Interleaver.Qpp ? LteQpp.Table.First(row => row.K >= length).K : length;
    }

    private CodeRecipe Recipe(Ensemble ensemble, int blockLength, int chainLength)
    {
        // A block too short to share a bit with each neighbour shares none.
        double lambda = ensemble.Lambda * blockLength < ensemble.Memory ? 0 : ensemble.Lambda;
        ensemble = CodeRecipe.Storable(ensemble, lambda, ensemble.Memory, ensemble.Rho);
        return new CodeRecipe(ensemble, blockLength, chainLength, _options.Interleaver, _options.Seed, _options.HasTails);
    }
}

/// <summary>How one span is coded and packed.</summary>
internal sealed record SpanPlan(CodeRecipe Recipe, CoupledCode Code, int PacketCount, int PacketSymbols);
