namespace TurboCoupling;

/// <summary>Finds how much more a file could lose, by trying the code of its weakest stripe on random losses.</summary>
internal sealed class MarginGauge
{
    /// <summary>
    /// The share of the loss borne in the worst trial that is promised to a user. A few trials show only what a stripe
    /// usually bears, so the rest is a reserve for bad luck. The calibration `HoleReserve` counts how often a stripe
    /// bears less.
    /// </summary>
    public const double Safety = 0.8;

    // A work budget. Of a larger stripe, only the frames that hold about so many symbols are decoded. A smaller one
    // varies more from trial to trial, and is judged by the worst of several.
    private const int SampleSymbols = 200_000, MaxTrials = 8;

    // The bisection for the packets that are needed ends within 1/64 of the stripe's redundant packets.
    private const int Resolution = 64;

    private (StripeHeader Header, double Capacity)? _weakest;

    /// <summary>Takes a stripe that was restored, and the capacity of its packets, counted in intact ones.</summary>
    public void Add(StripeHeader header, double capacity)
    {
        if (_weakest is not var (weakest, least) || header.Coverage(capacity) < weakest.Coverage(least))
        {
            _weakest = (header, capacity);
        }
    }

    /// <summary>The share of what is left that could still be lost.</summary>
    public double Measure(StripeDecoder decoder)
    {
        if (_weakest is not var (header, capacity) || decoder.Draw(header) is not { } code)
        {
            return 0;
        }

        int needed = Enumerable.Range(0, Math.Clamp(SampleSymbols / header.Message.Symbols, 1, MaxTrials))
            .Max(trial => PacketsNeeded(code, decoder.Erasures, trial));
        return Math.Max(0, 1 - (needed / capacity));
    }

    /// <summary>
    /// The share of a stripe's packets, up to <paramref name="wanted"/>, that may be lost with room for bad luck.
    /// </summary>
    public static double SafeLoss(StripeHeader header, double wanted, CancellationToken cancellationToken)
    {
        var decoder = new StripeDecoder(auditsAll: false, cancellationToken);
        StripeCode code = decoder.Draw(header)!;
        int count = code.PacketCount, enough = Math.Max(0, count - (int)Math.Ceiling(wanted * count / Safety));
        int trials = Math.Clamp(2 * SampleSymbols / header.Message.Symbols, 2, MaxTrials);
        for (int trial = 0; trial < trials; trial++)
        {
            if (!Suffices(code, decoder.Erasures, trial, enough))
            {
                enough = Math.Max(enough + 1, PacketsNeeded(code, decoder.Erasures, trial));
            }
        }

        return Math.Clamp(Safety * (count - enough) / count, 0, wanted);
    }

    /// <summary>Whether a random choice of so many packets restores the stripe.</summary>
    public static bool Suffices(StripeCode code, ErasureRepair repair, int seed, int kept)
    {
        // Which erasures can be solved does not depend on the content, so the codeword of zeros stands for any.
        uint[] zeros = new uint[code.PacketSymbols];
        uint[]?[] packets =
            Array.ConvertAll(new Rng(seed).Permutation(code.PacketCount), rank => rank < kept ? zeros : null);
        int frames = Math.Min(code.Frames, 1 + (SampleSymbols / code.FrameInformation));
        if (frames == code.Frames)
        {
            return !repair.Restore(code, packets)!.Value.Erased.Span[..code.Message.DataSymbols].Contains(true);
        }

        // The outer parity cannot be run on a part of the message, so its success is predicted. Take its checks for the
        // nodes of a graph, and each erased symbol for an edge between its two checks. Peeling solves all edges unless
        // they form a cycle. With a quarter as many edges as nodes the mean degree is 1/2, half of that at which a
        // random graph begins to have many cycles.
        double erased = repair.DecodeFrames(code, packets, frames)!.Value.Erased.Span.Count(true);
        return erased * code.Frames / frames <= code.Message.Parity.Length / 4.0;
    }

    private static int PacketsNeeded(StripeCode code, ErasureRepair repair, int seed)
    {
        int tooFew = (code.Message.Symbols - 1) / code.PacketSymbols, enough = code.PacketCount;
        for (int step = Math.Max(1, (enough - tooFew) / Resolution); enough - tooFew > step;)
        {
            int kept = (tooFew + enough) / 2;
            (tooFew, enough) = Suffices(code, repair, seed, kept) ? (tooFew, kept) : (kept, enough);
        }

        return enough;
    }
}
