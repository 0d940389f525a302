namespace TurboCoupling;

/// <summary>
/// The light codewords and stopping sets of one code, and the error floor that they cause. It describes what a
/// <see cref="Simulator"/> measures with <see cref="SimulationOptions.FixedCode"/>, once the waterfall is left behind.
/// The same code always gives the same figures. Immutable and thread-safe.
/// </summary>
/// <example><code>ErrorFloor.Search(code).At(ChannelKind.Bec, 0.66).Ber</code></example>
public sealed class ErrorFloor
{
    /// <summary>The least rate that is given; a lower one is rounded up to it, unless nothing is erased.</summary>
    public const double LeastRate = 1e-300;

    /// <summary>The most weights that <see cref="Lightest"/> lists.</summary>
    public const int MaxWeights = 1000;

    // The search for trapping sets gets this share of the work that the search of the chain gets. It is a choice
    // between time and the number of heavy words that are found.
    private const double TrappingSetWork = 0.25;

    private readonly Wiring _wiring;
    private readonly Lazy<WordUnion> _union;
    private readonly (WindowWords Words, WordUnion[] ByCut)? _window;
    private readonly (TrappingSets Sets, WordUnion Union)? _traps;

    private ErrorFloor(
        CoupledCode code,
        Wiring wiring,
        Word[] words,
        (WindowWords, WordUnion[])? window,
        (TrappingSets, WordUnion)? traps)
    {
        (Code, _wiring, Words, _window, _traps) = (code, wiring, words, window, traps);
        _union = new(() => new WordUnion(words, wiring.Information));
    }

    /// <summary>The code that was searched.</summary>
    public CoupledCode Code { get; }

    /// <summary>The stopping sets of the whole chain that were found, the lightest first.</summary>
    internal Word[] Words { get; }

    /// <summary>Searches a code on all cores. That takes a few seconds, whatever its length.</summary>
    /// <param name="code">The code.</param>
    /// <param name="progress">Gets the share that is done, ascending, on any thread.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <returns>What was found.</returns>
    /// <exception cref="ArgumentException">The code is SC-SCC or a braided one.</exception>
    public static ErrorFloor Search(
        CoupledCode code, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(code);
        return Search(code, window: null, effort: 1, progress is null ? null : progress.Report, cancellationToken);
    }

    /// <summary>
    /// Searches a code as a sliding window sees it, which takes three times as long. A block leaves the window before
    /// the last trellises that read its bits are decoded, so lighter words than the code's can stay in it.
    /// </summary>
    /// <param name="code">The code.</param>
    /// <param name="window">W, at least m + 1; null for the whole chain.</param>
    /// <param name="progress">Gets the share that is done, ascending, on any thread.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <returns>What was found. Its rates are the window's, and its lightest codewords the code's.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The window is too short.</exception>
    /// <exception cref="ArgumentException">The code is SC-SCC or a braided one.</exception>
    public static ErrorFloor SearchInWindow(
        CoupledCode code,
        int? window,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(code);
        code.Ensemble.RequireWindow(window ?? int.MaxValue);
        return Search(code, window, effort: 1, progress is null ? null : progress.Report, cancellationToken);
    }

    /// <summary>Predicts the floor of the decoder with its default limits, on AWGN with MAP.</summary>
    /// <param name="channel"><see cref="ChannelKind.Bec"/> or <see cref="ChannelKind.Awgn"/>.</param>
    /// <param name="parameter">The erasure probability, or Eb/N0 in dB at the code's true rate.</param>
    /// <returns>The error rates. In and beyond the waterfall, the true ones are higher.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The channel is another, or the parameter out of range.</exception>
    /// <exception cref="ArgumentException">
    /// The channel is AWGN, and the code a GSC-PCC in a window whose information is all repeated.
    /// </exception>
    public FloorRates At(ChannelKind channel, double parameter) =>
        Predict(channel, parameter, countsFluctuations: true);

    /// <summary>
    /// As <see cref="At"/>, but it can leave out the losses of a window whose newest blocks meet a worse channel than
    /// the average; see <see cref="WindowWords.On"/>.
    /// </summary>
    internal FloorRates Predict(ChannelKind channel, double parameter, bool countsFluctuations)
    {
        var model = WordChannel.Of(channel, parameter, Code.Rate);
        Losses losses = OfWords(model, countsFluctuations);
        if (channel == ChannelKind.Awgn)
        {
            if (_window is not null && TrappingSets.AreUnsought(Code.Ensemble))
            {
                throw Require.Invalid(
                    nameof(channel),
                    $"The trapping sets of GSC-PCC in a window on AWGN are not sought; simulate its floor.");
            }

            losses = IterativeExcess.Add(losses.Plus(Trapped(model)), Code, parameter);
        }

        double least = model.WorstBer > 0 ? LeastRate : 0, fer = Math.Max(least, losses.Fer);
        double ber = Math.Min(losses.Bits / Code.InformationLength, Math.Min(model.WorstBer, fer));
        return new FloorRates(parameter, Math.Max(least, ber), fer);
    }

    /// <summary>Whether <see cref="TrappingSets"/> lose more bits than all other words together.</summary>
    internal bool IsMostlyTrapped(ChannelKind channel, double parameter)
    {
        var model = WordChannel.Of(channel, parameter, Code.Rate);
        double trapped = Trapped(model).Bits;
        return trapped > 0 && trapped > OfWords(model, countsFluctuations: false).Bits;
    }

    /// <summary>
    /// Counts the lightest codewords. For a short code this takes up to some seconds more, to prove as many of the
    /// counts as it can.
    /// </summary>
    /// <param name="weights">The most weights to list, from 1 to <see cref="MaxWeights"/>.</param>
    /// <param name="progress">Gets the share that is done, ascending, on the calling thread.</param>
    /// <param name="cancellationToken">Stops the proof.</param>
    /// <returns>At least one weight, the lightest first. Unless that is exact, lighter words may exist.</returns>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="weights"/> is out of range.</exception>
    public IReadOnlyList<WeightCount> Lightest(
        int weights = 10, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        Require.InRange(weights, 1, MaxWeights, "The number of weights");
        WeightCount[] found = [.. Found().Take(weights)];
        int known = found is [var first, ..] ? first.Weight : int.MaxValue;
        (int proven, WeightCount[] exact) =
            ExactSearch.Run(_wiring, known, weights, progress is null ? null : progress.Report, cancellationToken);
        progress?.Report(1);
        return [.. exact.Concat(found.Where(count => count.Weight > proven)).Take(weights)];
    }

    /// <summary>Searches with a multiple of the usual work, to which the time is about proportional.</summary>
    internal static ErrorFloor Search(
        CoupledCode code, int? window, double effort, Action<double>? report, CancellationToken cancellation)
    {
        if (code.Ensemble.Construction is { IsParallel: false, Name: var name })
        {
            throw Require.Invalid(nameof(code), $"The light words of {name} are not sought; simulate its floor.");
        }

        var windowWords = WindowWords.Of(code, window);
        var traps = TrappingSets.Of(code, window);
        double done = 0, all = 1 + (windowWords is null ? 0 : 2) + (traps is null ? 0 : TrappingSetWork);
        Word[] Run(Wiring wiring, double share)
        {
            double before = done;
            done += share;
            return WordSearch.Run(
                wiring,
                (long)(share * effort * WordSearch.DefaultWork(wiring)),
                seed: 0,
                part => report?.Invoke(Math.Min(1, (before + (share * part)) / all)),
                cancellation);
        }

        // The first of a window's cuts matters most, so it gets as much work as the chain. The m others share the same
        // amount.
        var chain = new Wiring(code.Layout);
        WordUnion OfCut(Wiring cut, int index) =>
            new(Run(cut, index == 0 ? 1 : 1.0 / code.Graph.Memory), chain.Information);
        Word[] words = Run(chain, 1);
        return new(
            code,
            chain,
            words,
            windowWords is null ? null : (windowWords, [.. windowWords.Cuts.Select(OfCut)]),
            traps is null ? null : (traps, new WordUnion(Run(traps.Block, TrappingSetWork), chain.Information)));
    }

    /// <summary>The codewords among the words, without a proof.</summary>
    internal IEnumerable<WeightCount> Found()
    {
        var encoder = new SparseEncoder(_wiring);
        return
            from word in Words
            group word by word.Weight into equal
            let codewords = equal.Where(encoder.IsCodeword).ToList()
            where codewords.Count > 0
            select new WeightCount(
                equal.Key,
                codewords.Sum(word => (long)word.Translates),
                codewords.Sum(word => (long)word.Translates * word.InformationWeight),
                IsExact: false);
    }

    /// <summary>The losses to the words of the chain, or to those of the window if they are more.</summary>
    internal Losses OfWords(WordChannel model, bool countsFluctuations)
    {
        Losses losses = _union.Value.Over(model);
        if (_window is not var (words, byCut))
        {
            return losses;
        }

        // The window's words include the code's, except those at the chain's end, so the two are not added. Bits that
        // density evolution leaves erased are counted as failures of two bits each.
        (Func<Wiring, Word, double> factor, double lostBits) = words.On(model, countsFluctuations);
        Losses inWindow = words.Cuts.Zip(byCut, (cut, union) => union.Over(model, word => factor(cut, word)))
            .Aggregate((sum, each) => sum.Plus(each));
        inWindow = inWindow with { Bits = inWindow.Bits + lostBits, Failures = inWindow.Failures + (lostBits / 2) };
        return inWindow.Bits > losses.Bits ? inWindow : losses;
    }

    private Losses Trapped(WordChannel model) =>
        model.IsNoisy && _traps is var (sets, union) ? union.Over(model, sets.Factor) : default;
}
