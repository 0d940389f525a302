namespace TurboCoupling;

/// <summary>Finds how much more a file could lose, by trying the code of its weakest stripe on random losses.</summary>
internal sealed class MarginGauge
{
    // So many symbols stand for a whole stripe. A smaller one varies more, and is judged by the worst of some trials.
    private const int SampleSymbols = 200_000, MaxTrials = 8;

    // The search ends at this share of the redundancy.
    private const int Resolution = 64;

    private (StripeHeader Header, double Worth)? _weakest;

    /// <summary>Takes a stripe that was restored, and what its packets are worth in intact ones.</summary>
    public void Add(StripeHeader header, double worth)
    {
        if (_weakest is not var (weakest, least) || header.Coverage(worth) < weakest.Coverage(least))
        {
            _weakest = (header, worth);
        }
    }

    /// <summary>The share of what is left that could still be lost.</summary>
    public double Measure(StripeDecoder decoder)
    {
        if (_weakest is not var (header, worth) || decoder.Draw(header) is not { } code)
        {
            return 0;
        }

        int needed = Enumerable.Range(0, Math.Clamp(SampleSymbols / header.Message.Symbols, 1, MaxTrials))
            .Max(trial => PacketsNeeded(code, decoder.Erasures, trial));
        return Math.Max(0, 1 - (needed / worth));
    }

    /// <summary>
    /// The share of a stripe's packets, up to <paramref name="wanted"/>, that may be lost with room for bad luck.
    /// </summary>
    public static double SafeLoss(StripeHeader header, double wanted, CancellationToken cancellationToken)
    {
        // Trials show what a stripe usually bears, and one in thousands bears this share of the least of them.
        const double Safety = 0.8;
        var decoder = new StripeDecoder(auditsAll: false, cancellationToken);
        StripeCode code = decoder.Draw(header)!;
        int count = code.PacketCount, enough = Math.Max(0, count - (int)Math.Ceiling(wanted * count / Safety));
        int trials = Math.Clamp(2 * SampleSymbols / header.Message.Symbols, 2, MaxTrials);
        for (int trial = 0; trial < trials; trial++)
        {
            enough = Suffices(code, decoder.Erasures, trial, enough)
                ? enough
                : Math.Max(enough + 1, PacketsNeeded(code, decoder.Erasures, trial));
        }

        return Math.Clamp(Safety * (count - enough) / count, 0, wanted);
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

    private static bool Suffices(StripeCode code, ErasureRepair repair, int seed, int kept)
    {
        uint[] zeros = new uint[code.PacketSymbols];
        uint[]?[] packets =
            Array.ConvertAll(new Rng(seed).Permutation(code.PacketCount), rank => rank < kept ? zeros : null);
        int frames = Math.Min(code.Frames, 1 + (SampleSymbols / code.FrameInformation));
        if (frames == code.Frames)
        {
            return !repair.Restore(code, packets)!.Value.Erased.Span[..code.Message.DataSymbols].Contains(true);
        }

        // The outer parity solves its symbols as long as they seldom form a cycle among its checks.
        double erased = repair.DecodeFrames(code, packets, frames)!.Value.Erased.Span.Count(true);
        return erased * code.Frames / frames <= code.Message.Parity.Length / 4.0;
    }
}
