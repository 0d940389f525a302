namespace TurboCoupling;

/// <summary>Cuts the code that was asked for down to the shortest that holds a message.</summary>
internal sealed class CodeFitter
{
    // The least K that may be asked for, and the least that a tiny message is fitted into.
    private const int MinBlockLength = 40, MinFittedLength = 8;

    // The limit for the code that is asked for. It is well below the format's, since the short chains of a small
    // message expand it up to twice as much.
    private const int MaxExpansion = 24;

    private readonly ProtectionOptions _options;
    private readonly int _maxChainLength;

    /// <exception cref="ArgumentException">The options do not suit a protected file.</exception>
    public CodeFitter(ProtectionOptions options)
    {
        CodeRecipe.RequireStorable(options.Interleaver);
        _options = options;
        Ensemble ensemble = options.Ensemble;
        CodeRecipe.RequireStorable(ensemble);
        int blockLength = options.BlockLength;
        Require.InRange(blockLength, MinBlockLength, CodeRecipe.MaxBlockLength, "The block length of a protected file");
        int blocks = ensemble.RequireChainLength(
            options.ChainLength ?? ensemble.DefaultChainLength, CoupledCode.MaxChainLength);
        _maxChainLength = Math.Min(blocks, CodeRecipe.MaxFrameSize / blockLength);
        if (_maxChainLength < 2 * ensemble.Memory)
        {
            throw Require.OutOfRange(
                "memory",
                $"With K = {blockLength}, a file allows m up to {_maxChainLength / 2}, not {ensemble.Memory}.");
        }

        var largest = new CoupledCode(
            ensemble, blockLength, _maxChainLength, options.Interleaver, tails: options.HasTails);
        Rate = Math.Min(largest.Rate, ensemble.Rate);
        double inputShare = (double)largest.InformationLength / (blockLength * _maxChainLength);
        if (Math.Min(Rate, Math.Min(inputShare, ensemble.InformationShare)) < 1.0 / MaxExpansion)
        {
            throw Require.OutOfRange(
                "rate",
                $"A file needs information in 1/{MaxExpansion} of a code's inputs and outputs; {largest} has less.");
        }
    }

    /// <summary>The rate of the full-size code.</summary>
    public double Rate { get; }

    /// <summary>The code for a message of so many symbols, punctured to <paramref name="rho"/>.</summary>
    public (CodeRecipe Recipe, CoupledCode Code) Fit(int symbols, double rho)
    {
        // A small message gets a short chain of short blocks, with no more memory than that chain can use.
        Ensemble asked = _options.Ensemble;
        int scale = Math.Max(1, (int)Math.Sqrt(symbols) / 8);
        Ensemble ensemble = CodeRecipe.Storable(asked, asked.Lambda, Math.Min(asked.Memory, scale), rho);
        int fewestBlocks = ensemble.Memory == 0 ? 1 : Math.Max(scale, 2 * ensemble.Memory);

        // Shape reckons with real numbers, and rounding to whole bits can leave its frames a little short. One frame
        // more would be a waste, so it is asked for ever more spare symbols until the message fits.
        for (int spare = 0; ; spare = (2 * spare) + 1 + (symbols >> 12))
        {
            var (recipe, frames) = Shape(ensemble, symbols + spare, fewestBlocks);
            CoupledCode code = recipe.Draw();
            if (frames * code.InformationLength >= symbols)
            {
                return (recipe, code);
            }
        }
    }

    private static int DivideUp(double value, double divisor) => (int)Math.Ceiling(value / divisor);

    // The fewest frames, then the fewest blocks, then the shortest blocks that hold the symbols.
    private (CodeRecipe Recipe, int Frames) Shape(Ensemble ensemble, int symbols, int fewestBlocks)
    {
        double longest = EndPadding.ChainInformation(ensemble, _maxChainLength);
        double padding = (_maxChainLength * ensemble.InformationShare) - longest;
        int frames = DivideUp(symbols, _options.BlockLength * longest);
        double perFrame = (double)symbols / frames;
        int blocks = DivideUp((perFrame / _options.BlockLength) + padding, ensemble.InformationShare);
        blocks = Math.Min(Math.Max(blocks, fewestBlocks), _maxChainLength);
        int blockLength = Allowed(DivideUp(perFrame, EndPadding.ChainInformation(ensemble, blocks)));
        return (Recipe(ensemble, blockLength, blocks), frames);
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
        return new(ensemble, blockLength, chainLength, _options.Interleaver, _options.Seed, _options.HasTails);
    }
}
