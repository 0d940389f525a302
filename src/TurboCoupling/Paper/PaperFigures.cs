using static TurboCoupling.PrintedTables;

namespace TurboCoupling;

/// <summary>Recomputes the figures of results, and tests what the paper says of each.</summary>
/// <remarks>
/// The counts of frames are choices, which trade the time of a figure against how far down its curves reach. The effort
/// multiplies them.
/// </remarks>
internal sealed class PaperFigures(Workbench bench)
{
    private const int LongBlock = 100_000, LteBlock = 6144;

    // The paper finds a window of 4 blocks good enough because it loses less than this in ε. Where it only says that
    // two things are close, the same bound is used.
    private const double Close = 0.004;

    private static readonly Scheme[] Coupled = [Scheme.Pic, Scheme.Ppc];

    public IEnumerable<PaperFinding> Memory() => [.. Memory("1/8"), .. Memory("1/2")];

    public IEnumerable<PaperFinding> LongBlocks() =>
    [
        .. AgainstShortening("1/8", Coupled, printedMap: 0.6808),
        .. AgainstShortening("1/3", Coupled, printedMap: 0.7276),
        .. AgainstShortening("1/2", Coupled, printedMap: 0.7704),
    ];

    public IEnumerable<PaperFinding> LowRate() => AgainstShortening("7/9", [Scheme.Ppc], printedMap: null);

    // The paper's text has the two ratios of PPC the wrong way round; these agree with its Table II.
    public IEnumerable<PaperFinding> Punctured() =>
        [.. Punctured("2/3", ppcLambda: 0.3093), .. Punctured("3/4", ppcLambda: 0.2870)];

    public IEnumerable<PaperFinding> Windows() =>
        from lambda in (string[])["1/8", "1/2"]
        from scheme in Coupled
        from finding in Windows(scheme, lambda)
        select finding;

    public IEnumerable<PaperFinding> Awgn()
    {
        const double Rate = 1.0 / 3;
        Ensemble pic = Ensemble.Pic(0.39).WithRate(Rate), ppc = Ensemble.Ppc(0.34).WithRate(Rate);
        ErrorRateCurve Chain(Ensemble ensemble, int k, double[] sweep) =>
            bench.SimulateAwgn($"{Name(ensemble.Scheme)}, K = {k}", new(ensemble, k), sweep, frames: 600_000 / k);
        ErrorRateCurve Turbo(int k, double[] sweep) =>
            bench.SimulateAwgn($"turbo, K = {k}", new(Ensemble.Turbo(), k), sweep, 50_000_000 / k, frameErrors: 100);
        (ErrorRateCurve Pic, ErrorRateCurve Ppc, ErrorRateCurve Turbo) Curves(
            int k, double[] sweep, double turboStep) =>
            (Chain(pic, k, sweep), Chain(ppc, k, sweep), Turbo(k, Workbench.Steps(0, turboStep, 1, 7)));

        var lte = Curves(LteBlock, Workbench.Steps(0, 0.05, 4, 4), turboStep: 0.1);
        var small = Curves(1024, Workbench.Steps(0, 0.1, 1, 7), turboStep: 0.2);
        ErrorRateCurve[] all = [lte.Pic, lte.Ppc, lte.Turbo, small.Pic, small.Ppc, small.Turbo];
        bench.Draw("awgn", "Rate 1/3 on the AWGN channel, m = 1, L = 100", Rate, all);

        PaperFinding Gain(ErrorRateCurve curve, ErrorRateCurve over, string name) =>
            PaperFinding.Exceeds(curve.Label, $"dB gained on {name}", 0, over.Waterfall() - curve.Waterfall());
        return
        [
            .. AwgnThreshold(pic, lte.Pic, printed: 0.345),
            .. AwgnThreshold(ppc, lte.Ppc, printed: 0.294),
            Gain(lte.Pic, lte.Ppc, "PPC"),
            Gain(lte.Pic, lte.Turbo, "turbo"),
            Gain(lte.Ppc, lte.Turbo, "turbo"),
            Gain(small.Pic, small.Turbo, "turbo"),
            Gain(small.Ppc, small.Turbo, "turbo"),
        ];
    }

    private static string Name(Scheme scheme) => EnumName.InCapitals(scheme);

    private static Ensemble Unpunctured(Scheme scheme, string lambda, int memory = 1) =>
        Ensemble.Create(scheme, Ratio(lambda), memory);

    private static PaperFinding NearThreshold(string subject, ErrorRateCurve curve) =>
        PaperFinding.AtMost(subject, "threshold − waterfall", Close, curve.Threshold - curve.Waterfall()) with
        {
            Note = "The paper says only that they are close; 0.004 is its yardstick for windows.",
        };

    private PaperFinding[] AwgnThreshold(Ensemble ensemble, ErrorRateCurve curve, double printed)
    {
        double estimate = ChannelKind.Awgn.ParameterAtCapacity(1 - bench.Threshold(ensemble), ensemble.Rate);
        return
        [
            PaperFinding.Within(Name(ensemble.Scheme), "threshold, dB", printed, estimate, slack: 0.003)
                .OrMisprint(-printed, 0.003, "The minus sign is missing."),
            PaperFinding.AtMost(curve.Label, "dB to BER 1e-5", 0.4, curve.Waterfall(1e-5) - estimate),
        ];
    }

    private PaperFinding[] Memory(string lambda)
    {
        ChartPoint Point(Scheme scheme, int m) => new(m, bench.Threshold(Unpunctured(scheme, lambda, m)));
        ChartCurve Thresholds(Scheme scheme) =>
            new(Name(scheme), [.. Enumerable.Range(1, 15).Select(m => Point(scheme, m))]);
        ChartCurve pic = Thresholds(Scheme.Pic), ppc = Thresholds(Scheme.Ppc);
        var chart = new ResultChart($"Thresholds at λ = {lambda}", "Coupling memory m", "Threshold ε", [pic, ppc])
        {
            Limits = [new("capacity", 1 - Unpunctured(Scheme.Pic, lambda).Rate) { IsHorizontal = true }],
        };
        bench.Draw($"memory-{lambda}", chart);

        PaperFinding EarlyGain(ChartCurve curve)
        {
            double GainAt(int memory) => curve.Points[memory - 1].Y - curve.Points[0].Y;
            double share = GainAt(5) / GainAt(15);
            return PaperFinding.Exceeds($"{curve.Label} λ={lambda}", "share of gain by m=5", 0.5, share);
        }

        double lead = pic.Points.Zip(ppc.Points, (a, b) => a.Y - b.Y).Min();
        var picLeads = PaperFinding.Exceeds($"λ={lambda}", "PIC − PPC, least over m", 0, lead);
        return [picLeads, EarlyGain(pic), EarlyGain(ppc)];
    }

    private ErrorRateCurve LongChain(Ensemble ensemble) => bench.SimulateBec(
        Name(ensemble.Scheme),
        new CoupledCode(ensemble, LongBlock),
        Workbench.Steps(bench.Threshold(ensemble), 0.0005, below: 13, above: 1),
        frames: 150);

    private ErrorRateCurve Shortened(double shortening, int information)
    {
        Ensemble ensemble = Ensemble.Turbo().WithShortening(shortening);
        return bench.SimulateBec(
            $"shortened turbo, {information} bits",
            new CoupledCode(ensemble, (int)Math.Round(information / (1 - shortening))),
            Workbench.Steps(bench.Threshold(ensemble), information < LongBlock / 2 ? 0.002 : 0.001, below: 8, above: 2),
            frames: 200_000_000 / information);
    }

    private IEnumerable<PaperFinding> AgainstShortening(string lambda, Scheme[] schemes, double? printedMap)
    {
        double ratio = Ratio(lambda), rate = Ensemble.Ppc(ratio).Rate;
        double map = bench.MapThreshold(Ensemble.Turbo().WithShortening(ratio));
        ErrorRateCurve turbo = Shortened(ratio, LongBlock);
        ErrorRateCurve[] curves = Array.ConvertAll(schemes, scheme => LongChain(Unpunctured(scheme, lambda)));
        string title = Invariant($"λ = {lambda}, rate {rate:0.####}, m = 1, K = {LongBlock}, L = 100");
        ChartLimit mapLine = new("MAP threshold", map) { Curve = curves.Length };
        bench.Draw($"ber-{lambda}", title, rate, [.. curves, turbo], mapLine);
        if (printedMap is double printed)
        {
            yield return PaperFinding.OfThreshold($"shortened by {lambda}", printed, map, "MAP threshold");
        }

        foreach (ErrorRateCurve curve in curves)
        {
            string subject = $"{curve.Label} λ={lambda}";
            yield return NearThreshold(subject, curve);
            yield return PaperFinding.Exceeds(subject, "gain on shortening", 0, curve.Waterfall() - turbo.Waterfall());
        }
    }

    private IEnumerable<PaperFinding> Punctured(string fraction, double ppcLambda)
    {
        double rate = Ratio(fraction), map = bench.MapThreshold(Ensemble.Turbo().WithRate(rate));
        ErrorRateCurve pic = LongChain(Ensemble.Pic(0.5).WithRate(rate));
        ErrorRateCurve ppc = LongChain(Ensemble.Ppc(ppcLambda).WithRate(rate));
        string title = $"Rate {fraction}, m = 1, K = {LongBlock}, L = 100";
        bench.Draw($"punctured-{fraction}", title, rate, [pic, ppc], new ChartLimit("uncoupled MAP threshold", map));
        foreach (ErrorRateCurve curve in (ErrorRateCurve[])[pic, ppc])
        {
            string subject = $"{curve.Label} R={fraction}";
            yield return NearThreshold(subject, curve);
            yield return PaperFinding.Exceeds(subject, "gain on uncoupled MAP", 0, curve.Waterfall() - map);
        }

        yield return PaperFinding.Exceeds($"R={fraction}", "PPC's gain on PIC", 0, ppc.Waterfall() - pic.Waterfall());
    }

    private IEnumerable<PaperFinding> Windows(Scheme scheme, string lambda)
    {
        Ensemble ensemble = Unpunctured(scheme, lambda);
        double[] sweep = Workbench.Steps(bench.Threshold(ensemble), 0.002, below: 11, above: 0);
        ErrorRateCurve Chain(string label, int? window, Interleaver? interleaver = null) =>
            bench.SimulateBec(label, new(ensemble, LteBlock, null, interleaver), sweep, frames: 500, window);

        int[] windows = [4, 8, 16];
        ErrorRateCurve[] windowed = Array.ConvertAll(windows, window => Chain($"W = {window}", window));
        ErrorRateCurve[] turbo = Array.ConvertAll(windows, window => Shortened(ensemble.Lambda, window * LteBlock));
        ErrorRateCurve whole = Chain("FF-FB", window: null);
        ErrorRateCurve[] lte =
            (scheme, lambda) == (Scheme.Pic, "1/8") ? [Chain("W = 16, LTE interleaver", 16, Interleaver.Qpp)] : [];

        // One threshold line is enough: that of the long blocks.
        ErrorRateCurve[] others = [.. windowed, whole, .. turbo, .. lte];
        bench.Draw(
            $"window-{EnumName.Of(scheme)}-{lambda}",
            $"{Name(scheme)}, λ = {lambda}, m = 1, K = {LteBlock}, L = 100",
            ensemble.Rate,
            others.Select(curve => curve with { ErasureThreshold = double.NaN })
                .Prepend(LongChain(ensemble) with { Label = $"FF-FB, K = {LongBlock}" }));

        string subject = $"{Name(scheme)} λ={lambda}";
        double leastGain = windowed.Zip(turbo, (a, b) => a.Waterfall() - b.Waterfall()).Min();
        yield return PaperFinding.AtMost(subject, "FF-FB − W=4", Close, whole.Waterfall() - windowed[0].Waterfall());
        yield return PaperFinding.Exceeds(subject, "gain at equal latency", 0, leastGain);
        foreach (ErrorRateCurve curve in lte)
        {
            double factor = windowed[^1].Points[0].Ber.Value / curve.Points[0].Ber.Value;
            yield return PaperFinding.Exceeds(subject, "floor, random / LTE", 2, factor) with
            {
                Note = "The paper says about half an order of magnitude.",
            };
        }
    }
}
