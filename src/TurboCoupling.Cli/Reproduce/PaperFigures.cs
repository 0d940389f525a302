namespace TurboCoupling.Cli;

/// <summary>Recomputes the figures of results, and tests what the paper says of each.</summary>
internal sealed class PaperFigures(Bench bench)
{
    private const int LongBlock = 100_000, LteBlock = 6144;

    // The waterfall is read off above every error floor, and the paper's yardstick for "close" is 0.004.
    private const double WaterfallBer = 1e-3, Close = 0.004;

    private static readonly Scheme[] Coupled = [Scheme.Pic, Scheme.Ppc];

    public IEnumerable<Finding> Memory()
    {
        foreach (string lambda in (string[])["1/8", "1/2"])
        {
            double[][] thresholds = Array.ConvertAll(Coupled, scheme =>
                Enumerable.Range(1, 15).Select(m => bench.Threshold(EnsembleOptions.Create(scheme, Numbers.Parse(lambda), m))).ToArray());
            Curve[] curves = [.. Coupled.Zip(thresholds, (scheme, values) => new Curve(Name(scheme), [.. values.Select((value, i) => new ChartPoint(i + 1, value))]))];
            Limit capacity = new("capacity", 1 - Ensemble.Pic(Numbers.Parse(lambda)).Rate) { IsHorizontal = true };
            bench.Draw($"memory-{FileName(lambda)}", new Chart($"Thresholds at λ = {lambda}", "Coupling memory m", "Threshold ε", curves) { Limits = [capacity] });

            yield return Finding.Exceeds($"λ={lambda}", "PIC − PPC, least over m", 0, thresholds[0].Zip(thresholds[1], (pic, ppc) => pic - ppc).Min());
            foreach (var (scheme, values) in Coupled.Zip(thresholds))
            {
                yield return Finding.Exceeds($"{Name(scheme)} λ={lambda}", "share of gain by m=5", 0.5, (values[4] - values[0]) / (values[^1] - values[0]));
            }
        }
    }

    public IEnumerable<Finding> LongBlocks() =>
    [
        .. AgainstShortening("1/8", Coupled, printedMap: 0.6808),
        .. AgainstShortening("1/3", Coupled, printedMap: 0.7276),
        .. AgainstShortening("1/2", Coupled, printedMap: 0.7704),
    ];

    public IEnumerable<Finding> LowRate() => AgainstShortening("7/9", [Scheme.Ppc], printedMap: null);

    // The paper's text has the two ratios of PPC the wrong way round; these agree with its Table II.
    public IEnumerable<Finding> Punctured() => [.. Punctured("2/3", ppcLambda: 0.3093), .. Punctured("3/4", ppcLambda: 0.2870)];

    public IEnumerable<Finding> Windows() =>
        from lambda in (string[])["1/8", "1/2"] from scheme in Coupled from finding in Windows(scheme, lambda) select finding;

    public IEnumerable<Finding> Awgn()
    {
        const double Rate = 1.0 / 3, TargetBer = 1e-5;
        (Ensemble Ensemble, double Printed)[] designs = [(Ensemble.Pic(0.39).WithRate(Rate), 0.345), (Ensemble.Ppc(0.34).WithRate(Rate), 0.294)];
        var curves = new List<RateCurve>();
        var findings = new List<Finding>();
        foreach (int k in (int[])[LteBlock, 1024])
        {
            bool isLong = k == LteBlock;
            RateCurve uncoupled = bench.Curve(
                $"turbo, K = {k}", new CoupledCode(Ensemble.Turbo(), k), Bench.Steps(0, isLong ? 0.1 : 0.2, 1, 7), 50_000_000 / k, 100, channel: ChannelKind.Awgn);
            foreach (var (ensemble, printed) in designs)
            {
                string subject = $"{Name(ensemble.Scheme)} K={k}";
                RateCurve curve = bench.Curve(
                    $"{Name(ensemble.Scheme)}, K = {k}", new CoupledCode(ensemble, k), Bench.Steps(0, isLong ? 0.05 : 0.1, isLong ? 4 : 1, isLong ? 4 : 7), 600_000 / k, channel: ChannelKind.Awgn);
                curves.Add(curve);
                findings.Add(Finding.Exceeds(subject, "dB gained on turbo", 0, Crossing(uncoupled) - Crossing(curve)));
                if (isLong)
                {
                    double estimate = ChannelKind.Awgn.ParameterAtCapacity(1 - bench.Threshold(ensemble), Rate);
                    findings.Add(Finding.Within(subject, "threshold, dB", printed, estimate, printed, printed).Unless(-printed, 0.003, "The minus sign is missing."));
                    findings.Add(Finding.AtMost(subject, "dB to BER 1e-5", 0.4, Crossing(curve, TargetBer) - estimate));
                }
            }

            curves.Add(uncoupled);
        }

        bench.Draw("awgn", "Rate 1/3 on the AWGN channel, m = 1, L = 100", Rate, curves);
        return [.. findings, Finding.Exceeds($"K={LteBlock}", "dB PIC gains on PPC", 0, Crossing(curves[1]) - Crossing(curves[0]))];
    }

    private static string Name(Scheme scheme) => Words.Of(scheme).ToUpperInvariant();

    private static string FileName(string ratio) => ratio.Replace('/', '-');

    /// <summary>Where the bit error rate first falls to a level, by log-linear interpolation; NaN if it does not.</summary>
    private static double Crossing(RateCurve curve, double level = WaterfallBer)
    {
        RatePoint[] points = [.. curve.WorstFirst];
        int after = Array.FindIndex(points, point => point.Ber.Value <= level);
        if (after < 1)
        {
            return double.NaN;
        }

        (RatePoint worse, RatePoint better) = (points[after - 1], points[after]);
        double share = better.Ber.Value == 0 ? 1 : Math.Log(worse.Ber.Value / level) / Math.Log(worse.Ber.Value / better.Ber.Value);
        return worse.Parameter + (share * (better.Parameter - worse.Parameter));
    }

    private static Finding NearThreshold(string subject, RateCurve curve) =>
        Finding.AtMost(subject, "threshold − waterfall", Close, curve.Threshold - Crossing(curve))
            with { Note = "The paper says only that they are close; 0.004 is its yardstick for windows." };

    private RateCurve LongChain(Ensemble ensemble, string label) =>
        bench.Curve(label, new CoupledCode(ensemble, LongBlock), Bench.Steps(bench.Threshold(ensemble), 0.0005, 13, 1), frames: 150);

    private RateCurve Shortened(double shortening, int informationLength)
    {
        Ensemble ensemble = Ensemble.Turbo().WithShortening(shortening);
        var code = new CoupledCode(ensemble, (int)Math.Round(informationLength / (1 - shortening)));
        double[] sweep = Bench.Steps(bench.Threshold(ensemble), informationLength < LongBlock / 2 ? 0.002 : 0.001, 8, 2);
        return bench.Curve($"shortened turbo, {informationLength} bits", code, sweep, frames: 200_000_000 / informationLength);
    }

    private IEnumerable<Finding> AgainstShortening(string lambda, Scheme[] schemes, double? printedMap)
    {
        double ratio = Numbers.Parse(lambda), rate = Ensemble.Ppc(ratio).Rate;
        double map = bench.MapThreshold(Ensemble.Turbo().WithShortening(ratio));
        RateCurve shortened = Shortened(ratio, LongBlock);
        RateCurve[] curves = Array.ConvertAll(schemes, scheme => LongChain(EnsembleOptions.Create(scheme, ratio, 1), Name(scheme)));
        bench.Draw(
            $"ber-{FileName(lambda)}",
            $"λ = {lambda}, rate {rate:0.####}, m = 1, K = {LongBlock}, L = 100",
            rate,
            [.. curves, shortened],
            new Limit("MAP threshold", map) { Curve = curves.Length });
        if (printedMap is double printed)
        {
            yield return Finding.OfThreshold($"shortened by {lambda}", printed, map, "MAP threshold");
        }

        foreach (RateCurve curve in curves)
        {
            yield return NearThreshold($"{curve.Label} λ={lambda}", curve);
            yield return Finding.Exceeds($"{curve.Label} λ={lambda}", "gain on shortening", 0, Crossing(curve) - Crossing(shortened));
        }
    }

    private IEnumerable<Finding> Punctured(string rateText, double ppcLambda)
    {
        double rate = Numbers.Parse(rateText), map = bench.MapThreshold(Ensemble.Turbo().WithRate(rate));
        RateCurve[] curves = [LongChain(Ensemble.Pic(0.5).WithRate(rate), "PIC"), LongChain(Ensemble.Ppc(ppcLambda).WithRate(rate), "PPC")];
        bench.Draw(
            $"punctured-{FileName(rateText)}", $"Rate {rateText}, m = 1, K = {LongBlock}, L = 100", rate, curves, new Limit("uncoupled MAP threshold", map));
        foreach (RateCurve curve in curves)
        {
            yield return NearThreshold($"{curve.Label} R={rateText}", curve);
            yield return Finding.Exceeds($"{curve.Label} R={rateText}", "gain on uncoupled MAP", 0, Crossing(curve) - map);
        }

        yield return Finding.Exceeds($"R={rateText}", "PPC's gain on PIC", 0, Crossing(curves[1]) - Crossing(curves[0]));
    }

    private IEnumerable<Finding> Windows(Scheme scheme, string lambda)
    {
        double ratio = Numbers.Parse(lambda);
        Ensemble ensemble = EnsembleOptions.Create(scheme, ratio, 1);
        double[] sweep = Bench.Steps(bench.Threshold(ensemble), 0.002, 11, 0);
        RateCurve Windowed(string label, int? window, Interleaver? interleaver = null) =>
            bench.Curve(label, new CoupledCode(ensemble, LteBlock, interleaver: interleaver), sweep, frames: 500, window: window) with { Threshold = double.NaN };

        int[] windows = [4, 8, 16];
        RateCurve[] windowed = Array.ConvertAll(windows, window => Windowed($"W = {window}", window));
        RateCurve[] uncoupled = Array.ConvertAll(windows, window => Shortened(ratio, window * LteBlock) with { Threshold = double.NaN });
        RateCurve whole = Windowed("FF-FB", null);
        RateCurve[] lte = (scheme, lambda) == (Scheme.Pic, "1/8") ? [Windowed("W = 16, LTE interleaver", 16, Interleaver.Qpp)] : [];
        bench.Draw(
            $"window-{Words.Of(scheme)}-{FileName(lambda)}",
            $"{Name(scheme)}, λ = {lambda}, m = 1, K = {LteBlock}, L = 100",
            ensemble.Rate,
            [.. windowed, whole, LongChain(ensemble, $"FF-FB, K = {LongBlock}"), .. uncoupled, .. lte]);

        string subject = $"{Name(scheme)} λ={lambda}";
        yield return Finding.AtMost(subject, "FF-FB − W=4", Close, Crossing(whole) - Crossing(windowed[0]));
        yield return Finding.Exceeds(subject, "gain at equal latency", 0, windowed.Zip(uncoupled, (a, b) => Crossing(a) - Crossing(b)).Min());
        foreach (RateCurve curve in lte)
        {
            // The paper's "about half an order of magnitude", read as more than a factor of 2.
            yield return Finding.Exceeds(subject, "floor, random / LTE", 2, windowed[^1].Points[0].Ber.Value / curve.Points[0].Ber.Value);
        }
    }
}
