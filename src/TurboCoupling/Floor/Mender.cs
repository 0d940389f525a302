namespace TurboCoupling;

/// <summary>
/// Lowers a code's floor without changing its ensemble, in rounds that search for light words and then break them.
/// </summary>
internal static class Mender
{
    // The rounds share a fixed work. More of them catch more of the words that earlier moves have made, but each then
    // searches less deeply. The numbers are choices.
    private const int SwappingRounds = 3, RotatingRounds = 6;

    // A round searches with this share of its work, and breaks words with the rest.
    private const double Searching = 0.6;

    /// <summary>
    /// The floor of the mended <see cref="ErrorFloor.Code"/>, or of the given one if mending has not lowered it.
    /// </summary>
    /// <param name="floor">That of the code to mend.</param>
    /// <param name="window">The window whose floor is to be low, if any.</param>
    /// <param name="channel">The BEC or AWGN.</param>
    /// <param name="parameter">Where the BER is to be low.</param>
    /// <param name="effort">
    /// All the work, as a multiple of one public search's. From 3 on, the floor is the one that such a search gives.
    /// </param>
    /// <param name="report">Receives the share that is done.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static ErrorFloor Mend(
        ErrorFloor floor,
        int? window,
        ChannelKind channel,
        double parameter,
        double effort = 3,
        Action<double>? report = null,
        CancellationToken cancellation = default)
    {
        CoupledCode code = floor.Code;
        var model = WordChannel.Of(channel, parameter, code.Rate);
        bool rotates = Rotates(floor, channel, parameter);
        double judging = Math.Min(1, effort / 3), mending = effort - judging;
        int rounds = rotates ? RotatingRounds : SwappingRounds;
        Action<double> Report(int round) => share => report?.Invoke((round + share) / (rounds + 1));

        // Each search has a seed of its own, and so draws another sample of the heavy words. A sampled word stands for
        // many others. If the same sample were searched again after its words were broken, those others would seem to
        // be gone too.
        long Work(Wiring wiring, double share) => (long)(share * (mending / rounds * WordSearch.DefaultWork(wiring)));
        Word[] Search(Wiring wiring, int round) =>
            WordSearch.Run(wiring, Work(wiring, Searching), 1 + round, Report(round), cancellation);

        CodeGraph graph = code.Graph;
        if (rotates)
        {
            var rotator = new RowRotator(graph, model);
            rotator.BreakCycles(cancellation);
            for (int round = 0; round < rounds; round++)
            {
                // Every move brings new words that only the next search sees, so later rounds move fewer rows.
                Word[] words = Search(TrappingSets.BlockOf(graph.WithInputs(rotator.Inputs)), round);
                rotator.Break(words, least: Math.Pow(2, round - 2), cancellation);
            }

            graph = graph.WithInputs(rotator.Inputs);
        }
        else
        {
            var swapper = new InputSwapper(code, window, model, cancellation);
            for (int round = 0; round < rounds; round++)
            {
                swapper.Break(Search(swapper.Wiring, round), Work(swapper.Wiring, 1 - Searching));
            }

            graph = graph.WithInputs(swapper.Inputs);
        }

        var mended = new CoupledCode(code.Ensemble, graph, code.ChainLength, code.Seed);
        var after = ErrorFloor.Search(mended, window, judging, Report(rounds), cancellation);
        bool Beats(ErrorFloor before) => after.At(channel, parameter).Ber < before.At(channel, parameter).Ber;

        // Rotation starts from a quick search, which may have missed much of the floor. Before the given code is
        // preferred, it is therefore searched as deeply as the mended one.
        if (rotates && !Beats(floor))
        {
            floor = ErrorFloor.Search(code, window, judging, null, cancellation);
        }

        return Beats(floor) ? after : floor;
    }

    /// <summary>
    /// Whether the code would be mended by the <see cref="RowRotator"/>. That needs none of the floor's words, so a
    /// quick search is enough to start from.
    /// </summary>
    public static bool Rotates(ErrorFloor floor, ChannelKind channel, double parameter) =>
        floor.Code is { Interleaver.IsLifted: true, Ensemble.Scheme: Scheme.Pic }
        && floor.IsMostlyTrapped(channel, parameter);
}
