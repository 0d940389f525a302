namespace TurboCoupling.Cli;

/// <summary>Recomputes the figures of results, and tests what the paper says of each.</summary>
internal sealed class PaperFigures(Bench bench)
{
    private const int LongBlock = 100_000, LteBlock = 6144;

    // The waterfall is read off above every error floor, and the paper's yardstick for "close" is 0.004.
    private const double WaterfallBer = 1e-3, Close = 0.004;

    private static readonly Scheme[] Coupled = [Scheme.Pic, Scheme.Ppc];

    public IEnumerable<Finding> Memory() => [.. Memory("1/8"), .. Memory("1/2")];

    public IEnumerable<Finding> LongBlocks() =>
    [
        .. AgainstShortening("1/8", Coupled, printedMap: 0.6808),
        .. AgainstShortening("1/3", Coupled, printedMap: 0.7276),
        .. AgainstShortening("1/2", Coupled, printedMap: 0.7704),
    ];

    public IEnumerable<Finding> LowRate() => AgainstShortening("7/9", [Scheme.Ppc], printedMap: null);

    // The paper's text has the two ratios of PPC the wrong way round; these agree with its Table II.
    public IEnumerable<Finding> Punctured() =>
        [.. Punctured("2/3", ppcLambda: 0.3093), .. Punctured("3/4", ppcLambda: 0.2870)];

    public IEnumerable<Finding> Windows() =>
        from lambda in (string[])["1/8", "1/2"]
        from scheme in Coupled
        from finding in Windows(scheme, lambda)
        select finding;

    public IEnumerable<Finding> Awgn()
    {
        const double Rate = 1.0 / 3;
        Ensemble pic = Ensemble.Pic(0.39).WithRate(Rate), ppc = Ensemble.Ppc(0.34).WithRate(Rate);
        RateCurve Chain(Ensemble ensemble, int k, double[] sweep) =>
            bench.Noise($"{Name(ensemble.Scheme)}, K = {k}", new CoupledCode(ensemble, k), sweep, 600_000 / k);
        RateCurve Turbo(int k, double[] sweep) =>
            bench.Noise($"turbo, K = {k}", new(Ensemble.Turbo(), k), sweep, 50_000_000 / k, frameErrors: 100);
        (RateCurve Pic, RateCurve Ppc, RateCurve Turbo) Curves(int k, double[] sweep, double turboStep) =>
            (Chain(pic, k, sweep), Chain(ppc, k, sweep), Turbo(k, Bench.Steps(0, turboStep, 1, 7)));

        var lte = Curves(LteBlock, Bench.Steps(0, 0.05, 4, 4), turboStep: 0.1);
        var small = Curves(1024, Bench.Steps(0, 0.1, 1, 7), turboStep: 0.2);
        RateCurve[] all = [lte.Pic, lte.Ppc, lte.Turbo, small.Pic, small.Ppc, small.Turbo];
        bench.Draw("awgn", "Rate 1/3 on the AWGN channel, m = 1, L = 100", Rate, all);

        Finding Gain(RateCurve curve, RateCurve over, string name) =>
            Finding.Exceeds(curve.Label, $"dB gained on {name}", 0, Crossing(over) - Crossing(curve));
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

    private static string Name(Scheme scheme) => Words.Of(scheme).ToUpperInvariant();

    private static Ensemble Unpunctured(Scheme scheme, string lambda, int memory = 1) =>
        Ensemble.Create(scheme, Numbers.Parse(lambda), memory);

    /// <summary>Where the bit error rate first falls to a level, interpolated; NaN if it does not.</summary>
    private static double Crossing(RateCurve curve, double level = WaterfallBer)
    {
        RatePoint[] points = [.. curve.WorstFirst];
        int after = Array.FindIndex(points, point => point.Ber.Value <= level);
        if (after < 1)
        {
            return double.NaN;
        }

        (RatePoint worse, RatePoint better) = (points[after - 1], points[after]);
        double share = better.Ber.Value == 0
            ? 1
            : Math.Log(worse.Ber.Value / level) / Math.Log(worse.Ber.Value / better.Ber.Value);
        return double.Lerp(worse.Parameter, better.Parameter, share);
    }

    private static Finding NearThreshold(string subject, RateCurve curve) =>
        Finding.AtMost(subject, "threshold − waterfall", Close, curve.Threshold - Crossing(curve)) with
        {
            Note = "The paper says only that they are close; 0.004 is its yardstick for windows.",
        };

    private Finding[] AwgnThreshold(Ensemble ensemble, RateCurve curve, double printed)
    {
        double estimate = ChannelKind.Awgn.ParameterAtCapacity(1 - bench.Threshold(ensemble), ensemble.Rate);
        return
        [
            Finding.Within(Name(ensemble.Scheme), "threshold, dB", printed, estimate, slack: 0.003)
                .Unless(-printed, 0.003, "The minus sign is missing."),
            Finding.AtMost(curve.Label, "dB to BER 1e-5", 0.4, Crossing(curve, 1e-5) - estimate),
        ];
    }

    private Finding[] Memory(string lambda)
    {
        ChartPoint Point(Scheme scheme, int m) => new(m, bench.Threshold(Unpunctured(scheme, lambda, m)));
        Curve Thresholds(Scheme scheme) =>
            new(Name(scheme), [.. Enumerable.Range(1, 15).Select(m => Point(scheme, m))]);
        Curve pic = Thresholds(Scheme.Pic), ppc = Thresholds(Scheme.Ppc);
        var chart = new Chart($"Thresholds at λ = {lambda}", "Coupling memory m", "Threshold ε", [pic, ppc])
        {
            Limits = [new("capacity", 1 - Unpunctured(Scheme.Pic, lambda).Rate) { IsHorizontal = true }],
        };
        bench.Draw($"memory-{lambda}", chart);

        Finding EarlyGain(Curve curve)
        {
            double GainAt(int memory) => curve.Points[memory - 1].Y - curve.Points[0].Y;
            return Finding.Exceeds($"{curve.Label} λ={lambda}", "share of gain by m=5", 0.5, GainAt(5) / GainAt(15));
        }

        double lead = pic.Points.Zip(ppc.Points, (a, b) => a.Y - b.Y).Min();
        return [Finding.Exceeds($"λ={lambda}", "PIC − PPC, least over m", 0, lead), EarlyGain(pic), EarlyGain(ppc)];
    }

    private RateCurve LongChain(Ensemble ensemble) => bench.Erasures(
        Name(ensemble.Scheme),
        new CoupledCode(ensemble, LongBlock),
        Bench.Steps(bench.Threshold(ensemble), 0.0005, below: 13, above: 1),
        frames: 150);

    private RateCurve Shortened(double shortening, int information)
    {
        Ensemble ensemble = Ensemble.Turbo().WithShortening(shortening);
        return bench.Erasures(
            $"shortened turbo, {information} bits",
            new CoupledCode(ensemble, (int)Math.Round(information / (1 - shortening))),
            Bench.Steps(bench.Threshold(ensemble), information < LongBlock / 2 ? 0.002 : 0.001, below: 8, above: 2),
            frames: 200_000_000 / information);
    }

    private IEnumerable<Finding> AgainstShortening(string lambda, Scheme[] schemes, double? printedMap)
    {
        double ratio = Numbers.Parse(lambda), rate = Ensemble.Ppc(ratio).Rate;
        double map = bench.MapThreshold(Ensemble.Turbo().WithShortening(ratio));
        RateCurve turbo = Shortened(ratio, LongBlock);
        RateCurve[] curves = Array.ConvertAll(schemes, scheme => LongChain(Unpunctured(scheme, lambda)));
        string title = $"λ = {lambda}, rate {rate:0.####}, m = 1, K = {LongBlock}, L = 100";
        Limit mapLine = new("MAP threshold", map) { Curve = curves.Length };
        bench.Draw($"ber-{lambda}", title, rate, [.. curves, turbo], mapLine);
        if (printedMap is double printed)
        {
            yield return Finding.OfThreshold($"shortened by {lambda}", printed, map, "MAP threshold");
        }

        foreach (RateCurve curve in curves)
        {
            string subject = $"{curve.Label} λ={lambda}";
            yield return NearThreshold(subject, curve);
            yield return Finding.Exceeds(subject, "gain on shortening", 0, Crossing(curve) - Crossing(turbo));
        }
    }

    private IEnumerable<Finding> Punctured(string fraction, double ppcLambda)
    {
        double rate = Numbers.Parse(fraction), map = bench.MapThreshold(Ensemble.Turbo().WithRate(rate));
        RateCurve pic = LongChain(Ensemble.Pic(0.5).WithRate(rate));
        RateCurve ppc = LongChain(Ensemble.Ppc(ppcLambda).WithRate(rate));
        string title = $"Rate {fraction}, m = 1, K = {LongBlock}, L = 100";
        bench.Draw($"punctured-{fraction}", title, rate, [pic, ppc], new Limit("uncoupled MAP threshold", map));
        foreach (RateCurve curve in (RateCurve[])[pic, ppc])
        {
            string subject = $"{curve.Label} R={fraction}";
            yield return NearThreshold(subject, curve);
            yield return Finding.Exceeds(subject, "gain on uncoupled MAP", 0, Crossing(curve) - map);
        }

        yield return Finding.Exceeds($"R={fraction}", "PPC's gain on PIC", 0, Crossing(ppc) - Crossing(pic));
    }

    private IEnumerable<Finding> Windows(Scheme scheme, string lambda)
    {
        Ensemble ensemble = Unpunctured(scheme, lambda);
        double[] sweep = Bench.Steps(bench.Threshold(ensemble), 0.002, below: 11, above: 0);
        RateCurve Chain(string label, int? window, Interleaver? interleaver = null) =>
            bench.Erasures(label, new CoupledCode(ensemble, LteBlock, null, interleaver), sweep, frames: 500, window);

        int[] windows = [4, 8, 16];
        RateCurve[] windowed = Array.ConvertAll(windows, window => Chain($"W = {window}", window));
        RateCurve[] turbo = Array.ConvertAll(windows, window => Shortened(ensemble.Lambda, window * LteBlock));
        RateCurve whole = Chain("FF-FB", window: null);
        RateCurve[] lte =
            (scheme, lambda) == (Scheme.Pic, "1/8") ? [Chain("W = 16, LTE interleaver", 16, Interleaver.Qpp)] : [];

        // One threshold line is enough: that of the long blocks.
        RateCurve[] others = [.. windowed, whole, .. turbo, .. lte];
        bench.Draw(
            $"window-{Words.Of(scheme)}-{lambda}",
            $"{Name(scheme)}, λ = {lambda}, m = 1, K = {LteBlock}, L = 100",
            ensemble.Rate,
            others.Select(curve => curve with { NeededCapacity = double.NaN })
                .Prepend(LongChain(ensemble) with { Label = $"FF-FB, K = {LongBlock}" }));

        string subject = $"{Name(scheme)} λ={lambda}";
        double leastGain = windowed.Zip(turbo, (a, b) => Crossing(a) - Crossing(b)).Min();
        yield return Finding.AtMost(subject, "FF-FB − W=4", Close, Crossing(whole) - Crossing(windowed[0]));
        yield return Finding.Exceeds(subject, "gain at equal latency", 0, leastGain);
        foreach (RateCurve curve in lte)
        {
            double factor = windowed[^1].Points[0].Ber.Value / curve.Points[0].Ber.Value;
            yield return Finding.Exceeds(subject, "floor, random / LTE", 2, factor) with
            {
                Note = "The paper says about half an order of magnitude.",
            };
        }
    }
}
