namespace TurboCoupling;

/// <summary>
/// Turns an ensemble into a <see cref="Candidate"/>: it punctures or shortens it to the rate that is asked for, and
/// finds the longest blocks of which a window still fits the latency. Immutable.
/// </summary>
internal sealed class BlockSizer(DesignRequest request)
{
    private const double Rounding = 1e-9;

    // Drawing a longer S-random interleaver takes seconds, which pays only for a code with a high floor.
    private const int LongestSpread = 1 << 16;

    private readonly double _leastRate = DesignRequest.LeastShareOfRate * request.Rate;

    public int ChainLength => request.ChainLengthOrDefault;

    public int BlockCount(Ensemble ensemble) => ChainLength + ensemble.ClosingBlocks;

    /// <summary>The bits that terminate both trellises of a block: an input and a parity for each tail step.</summary>
    public int TailBits(Ensemble ensemble) =>
        request.HasTails ? 2 * (ensemble.UpperCode.Memory + ensemble.LowerCode.Memory) : 0;

    /// <summary>Sizes a candidate; null if it cannot keep to the rate or the latency.</summary>
    /// <param name="template">Unshortened. It gives λ, unless a mask does.</param>
    /// <param name="mask">Null to puncture at random.</param>
    /// <param name="window">W; null when uncoupled.</param>
    public Candidate? Fit(Ensemble template, PuncturingMask? mask, int? window)
    {
        static double Odds(double rate) => rate / (1 - rate);
        double odds = Odds(request.Rate);
        for (int attempt = 0; attempt < 20; attempt++)
        {
            if (WithRate(template, mask, odds) is not { } ensemble || Size(ensemble, window) is not { } candidate)
            {
                return null;
            }

            if (candidate.Rate >= _leastRate)
            {
                return candidate;
            }

            // Padding and tails have cost too much, so the design rate is raised by what is missing, and a little more.
            odds *= 1.00001 * Odds(_leastRate) / Odds(candidate.Rate);
        }

        return null;
    }

    /// <summary>
    /// The sizes of a real code that keeps to the rate and the latency: a lifted one, unless the K that is given does
    /// not allow that or the blocks are too short. Null if there is none.
    /// </summary>
    public Candidate? Settle(Candidate candidate) =>
        new LiftedSizer(request, this).Lift(candidate, request.Latency) ?? SettlePlain(candidate);

    /// <summary>
    /// Lowers K until a real code that is not lifted, with its sizes rounded to whole bits, keeps to the rate and the
    /// latency; null if none does.
    /// </summary>
    public Candidate? SettlePlain(Candidate candidate)
    {
        int length = candidate.BlockLength;
        int attempts = request.BlockLength is null ? PuncturingMask.MaxPeriod : 1;
        for (; attempts > 0 && Holds(candidate.Ensemble, length); attempts--)
        {
            var code = new CoupledCode(candidate.Ensemble, length, ChainLength, tails: request.HasTails);
            long excess = code.Latency(candidate.Window) - request.Latency;
            if (excess <= 0 && code.Rate >= _leastRate)
            {
                return candidate with { BlockLength = length, Rate = code.Rate };
            }

            length -= (int)Math.Max(1, excess * length / request.Latency);
        }

        return null;
    }

    /// <summary>A candidate like this one with blocks of about so many steps at most, or this one.</summary>
    public Candidate Shorten(Candidate candidate, int blockLength)
    {
        if (candidate.BlockLength <= blockLength || !Holds(candidate.Ensemble, blockLength))
        {
            return candidate;
        }

        Candidate shorter = candidate with { BlockLength = blockLength };
        double latency = (double)request.Latency * blockLength / candidate.BlockLength;
        return candidate.IsLifted ? new LiftedSizer(request, this).Lift(shorter, latency) ?? candidate : shorter;
    }

    public CoupledCode Draw(Candidate candidate)
    {
        Interleaver interleaver = candidate.IsLifted ? Interleaver.SRandom.Lifted()
            : candidate.HasHighFloor || candidate.BlockLength <= LongestSpread ? Interleaver.SRandom
            : Interleaver.Random;
        return new(candidate.Ensemble, candidate.BlockLength, ChainLength, interleaver, request.Seed, request.HasTails);
    }

    /// <summary>Whether blocks of this length have room for information, and for a bit for each neighbour.</summary>
    public static bool Holds(Ensemble ensemble, int blockLength) =>
        blockLength * ensemble.InformationShare >= 4 * (ensemble.Memory + 1)
        && (ensemble.Lambda == 0 || blockLength * ensemble.Lambda >= ensemble.Memory);

    /// <summary>
    /// Gives an unshortened ensemble a share of information among its inputs; null if it cannot have that much. The
    /// share is lowered first by raising λ, which keeps the floor low, and by shortening only once every bit is shared
    /// or if λ is given.
    /// </summary>
    public Ensemble? WithInformation(Ensemble template, double information)
    {
        double most = LambdaGrid.MostLambda(template);
        if (request.Lambda is not null || most == 0)
        {
            double room = 1 - (template.Construction.InputsPerCoupledBit(template) * template.Lambda);
            double shortening = Math.Min(template.InformationShare - information, room);
            return template.WithShortening(shortening > Rounding ? shortening : 0);
        }

        int repeats = template.Construction.RepeatsPerCoupledBit(template);
        double lambda = (1 - information) / repeats;
        if (lambda <= most + Rounding)
        {
            return lambda < 0 ? null : template.WithLambda(lambda > most - Rounding ? most : lambda);
        }

        double free = information / (1 - (repeats * most));
        return template.WithLambda(most * free).WithShortening(1 - free);
    }

    /// <summary>The ensemble with so much information for each parity bit.</summary>
    private Ensemble? WithRate(Ensemble template, PuncturingMask? mask, double odds)
    {
        if (mask is null && template.InformationShare / (2 * odds) is <= 1 and double rho)
        {
            return template.WithRho(rho);
        }

        if (!template.Takes(mask))
        {
            return null;
        }

        template = mask is null ? template.WithRho(1) : template.WithPuncturing(mask);
        return WithInformation(template, 2 * template.Rho * odds);
    }

    private Candidate? Size(Ensemble ensemble, int? window)
    {
        int blocks = BlockCount(ensemble), held = Math.Min(window ?? 1, blocks);
        int tails = TailBits(ensemble);
        double perStep = Candidate.BitsPerStep(ensemble), room = ((double)request.Latency / held) - tails;
        int length = request.BlockLength ?? (int)Math.Min(room / perStep, CoupledCode.MaxBlockLength);
        if (!Holds(ensemble, length) || length * perStep > room + 1)
        {
            return null;
        }

        // Rounding the coupled bits and a mask's last period to whole bits may add this many to a block. Where K is
        // free, Settle can choose one that adds few, so less is allowed for.
        double worst = 2 + (ensemble.Memory * ensemble.Repetition)
            + (ensemble.Puncturing is { } mask ? MaskShapes.Rarer(mask.Upper) + MaskShapes.Rarer(mask.Lower) : 0);
        double added = request.BlockLength is null ? Math.Min(worst, 1 + (room * 1e-4)) : worst;
        double information = length * EndPadding.ChainInformation(ensemble, ChainLength);
        double parities = blocks * ((2 * ensemble.Rho * length) + tails + added);
        return new Candidate(ensemble, length, window) { Rate = information / (information + parities) };
    }
}
