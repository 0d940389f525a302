namespace TurboCoupling;

/// <summary>
/// Gives a candidate the sizes of a lifted code. Rows of 16 bits meet a rate and a latency only coarsely, so it tries
/// the numbers of rows nearby, each with a little more and a little less information, and keeps the best. Immutable.
/// </summary>
internal sealed class LiftedSizer(DesignRequest request, BlockSizer sizer)
{
    // A decoder cuts a shorter trellis into fewer segments, and so could not move its rows whole.
    private const int LeastRows = 16;

    // The work budget: the base graphs that are drawn for one candidate have about this many rows together. It limits
    // how many sizes are tried for long blocks, where the rounding to rows hardly matters.
    private const int RowsToDraw = 150_000;

    // At its waterfall a block needs roughly this many of its standard deviations more capacity than at the threshold.
    // That is what a shorter block is charged.
    private const double UsualDeviations = 3;

    /// <summary>The lifted candidate; null if there is none that keeps the rate and the latency.</summary>
    /// <param name="candidate">With the K that fills the latency.</param>
    /// <param name="latency">The most code bits in its window.</param>
    public Candidate? Lift(Candidate candidate, double latency)
    {
        int usual = candidate.BlockLength / Lifting.Lanes;
        int reach = Math.Clamp(RowsToDraw / ((2 * usual) + 1), 3, 3 + (usual / 8));
        IEnumerable<int> counts = candidate.BlockLength != request.BlockLength
            ? Enumerable.Range(usual - reach, 2 * reach)
            : candidate.BlockLength % Lifting.Lanes == 0 ? [usual]
            : [];
        return (from rows in counts
                where rows >= LeastRows
                from ensemble in Variants(candidate.Ensemble, rows)
                where BlockSizer.Holds(ensemble, rows)
                let option = Measure(candidate, ensemble, rows, latency)
                where option is not null
                orderby option.Value.Loss
                select option.Value.Lifted).FirstOrDefault();
    }

    /// <summary>The parity rows that one period of a mask sends in a segment, if it starts at some digit.</summary>
    private static int Sent(string period, int start, int rows) =>
        (rows / period.Length * period.AsSpan().Count('1'))
        + (period + period).AsSpan(start, rows % period.Length).Count('1');

    /// <summary>
    /// Rotates a mask's period so that a segment sends as nearly the wanted parity rows as it can. Every segment starts
    /// the mask anew and may end inside a period, so the count depends on the digit that comes first.
    /// </summary>
    private static string Rotated(string period, int rows, double wanted)
    {
        int start = Enumerable.Range(0, period.Length).MinBy(at => Math.Abs(Sent(period, at, rows) - wanted));
        return period[start..] + period[..start];
    }

    /// <summary>
    /// The ensembles near this one that come out at whole rows. Under random puncturing they differ in the parity that
    /// is sent, and otherwise in the information.
    /// </summary>
    private IEnumerable<Ensemble> Variants(Ensemble ensemble, int rows)
    {
        int[] steps = [-1, 0, 1];
        if (ensemble is { Puncturing: null, Rho: < 1 })
        {
            return steps.Select(step => (int)(2 * ensemble.Rho * rows) + step)
                .Where(sent => sent > 0 && sent <= 2 * rows)
                .Select(sent => ensemble.WithRho(sent / (2.0 * rows)));
        }

        int parities = 2 * rows;
        if (ensemble.Puncturing is { } mask)
        {
            if (request.Puncturing is null)
            {
                string upper = Rotated(mask.Upper, rows, PuncturingMask.Share(mask.Upper) * rows);
                string lower = Rotated(mask.Lower, rows, (2 * mask.Rho * rows) - Sent(upper, 0, rows));
                mask = new(upper, ensemble.Construction.IsSerial ? upper : lower);
            }

            parities = Sent(mask.Upper, 0, rows) + Sent(mask.Lower, 0, rows);
            ensemble = ensemble.WithPuncturing(mask);
        }

        // PIC gives each of its m neighbours as many rows.
        int unit = ensemble.Scheme == Scheme.Pic && request.Lambda is null ? ensemble.Memory : 1;
        int units = (int)(parities * ensemble.Rate / (1 - ensemble.Rate) / unit);
        return steps.Where(step => units + step > 0)
            .Select(step => sizer.WithInformation(ensemble.WithShortening(0), (double)(units + step) * unit / rows))
            .OfType<Ensemble>();
    }

    /// <summary>
    /// Draws the base graph, and finds what its sizes lose against the candidate's, in bits of capacity.
    /// </summary>
    private (Candidate Lifted, double Loss)? Measure(Candidate candidate, Ensemble ensemble, int rows, double latency)
    {
        var small = new CoupledCode(ensemble, rows, sizer.ChainLength, tails: false);
        CodeGraph graph = small.Graph;
        int tails = sizer.TailBits(ensemble);
        int held = Math.Min(candidate.Window ?? 1, small.BlockCount), information = graph.Shape.Information;
        double block = (Lifting.Lanes * small.BlockCodewordLength(0)) + tails;

        // The padding at the chain's end is rounded to bits and not to rows, which a row of information makes up for.
        double rate = (small.InformationLength - (ensemble.Termination == Termination.Strong ? 1.0 : 0))
            / (small.CodewordLength + ((double)small.BlockCount * tails / Lifting.Lanes));
        bool leavesRowsUnshared = ensemble.Construction.IsParallel
            && candidate.Ensemble.Unshared < 1e-9 && Math.Round(small.Lambda * rows) < information;
        if (held * block > latency || rate < DesignRequest.LeastShareOfRate * request.Rate || leavesRowsUnshared)
        {
            return null;
        }

        // A higher rate than the candidate's needs as much more capacity, and a lower one is charged a quarter for the
        // rate that it gives away. The second term is for a mask that does not send its own share in a segment, since
        // the ensemble's threshold is then not quite the code's.
        double blockRate = (double)information / small.BlockCodewordLength(0);
        double excess = blockRate - candidate.Ensemble.Rate;
        double loss = Math.Max(excess, -excess / 4) + Math.Abs(blockRate - ensemble.Rate)
            + (UsualDeviations * StallLaw.BlockDeviation(request.Rate, block, isNoisy: false));
        Candidate lifted = candidate with
        {
            Ensemble = ensemble,
            BlockLength = Lifting.Lanes * rows,
            IsLifted = true,
            Rate = rate,
            Threshold = candidate.Threshold - excess,
        };
        return (lifted, loss);
    }
}
