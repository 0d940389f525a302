namespace TurboCoupling;

/// <summary>
/// Lowers a code's floor by swapping inputs within a trellis, which changes its interleaver and positions but not its
/// ensemble.
/// </summary>
/// <remarks>
/// A swap that moves a bit of a word breaks that word, and any word that it makes holds one of the two bits moved. So
/// a search from those two alone judges a swap.
/// </remarks>
internal sealed class Mender
{
    private const int Rounds = 3, Tries = 8;

    // A round searches with this share of its work, and swaps with the rest.
    private const double Searching = 0.6;

    // A round mends the words that cause this share of the floor.
    private const double Mended = 0.98;

    private readonly Wiring _wiring;
    private readonly WordChannel _channel;
    private readonly EventSearch _search;
    private readonly int[][] _inputs;
    private readonly Prices _prices;
    private readonly HashSet<int> _moved = [];
    private Rng _rng;
    private long _work;

    private Mender(CoupledCode code, WordChannel channel, CancellationToken cancellation)
    {
        (_wiring, _channel, _rng) = (new Wiring(code.Layout), channel, new Rng(~code.Seed));
        _prices = Prices.Broad(_wiring);
        _search = new EventSearch(_wiring, _prices, cancellation);
        _inputs = [.. Enumerable.Range(0, _wiring.Trellises.Length).Select(i => code.Graph.Inputs(i).ToArray())];
    }

    /// <summary>The floor of the mended <see cref="ErrorFloor.Code"/>, or of the given one if that is lower.</summary>
    /// <param name="code">The code.</param>
    /// <param name="channel">The BEC or AWGN.</param>
    /// <param name="parameter">Where the BER is to be low.</param>
    /// <param name="effort">
    /// All the work, as a multiple of one public search's. From 3 on, the floor is the one that such a search gives.
    /// </param>
    /// <param name="report">Receives the share that is done.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static ErrorFloor Mend(
        CoupledCode code,
        ChannelKind channel,
        double parameter,
        double effort = 3,
        Action<double>? report = null,
        CancellationToken cancellation = default)
    {
        var mender = new Mender(code, WordChannel.Of(channel, parameter, code.Rate), cancellation);
        Wiring wiring = mender._wiring;
        double judging = Math.Min(1, effort / 3), work = (effort - judging) / Rounds * WordSearch.DefaultWork(wiring);
        Action<double> Report(int round) => share => report?.Invoke((round + share) / (Rounds + 1));
        double before = 0;
        for (int round = 0; round < Rounds; round++)
        {
            // Each search draws its own sample. One whose words were mended would hide those that they stand for.
            Word[] words = WordSearch.Run(wiring, (long)(Searching * work), 1 + round, Report(round), cancellation);
            before = round == 0 ? mender.LostBits(words) : before;
            mender.Break(words, (long)((1 - Searching) * work));
        }

        var mended = new CoupledCode(code.Ensemble, code.Graph.WithInputs(mender._inputs), code.ChainLength, code.Seed);
        var floor = ErrorFloor.Search(mended, judging, Report(Rounds), cancellation);
        return mender.LostBits(floor.Words) < before ? floor : ErrorFloor.Search(code, judging, null, cancellation);
    }

    private double LostBits(Word[] words) => words.Sum(word => word.Represents * Harm(word));

    /// <summary>The information bits that a word's translates cost a frame.</summary>
    private double Harm(Word word) => _channel.Chance(word.Weight) * word.Translates * word.InformationWeight;

    private void Break(Word[] words, long work)
    {
        _moved.Clear();
        _work = 0;
        double left = Mended * words.Sum(Harm);
        foreach (Word word in words.OrderByDescending(Harm).TakeWhile(_ => left > 0 && _work < work))
        {
            left -= Harm(word);
            int[] numbers = [.. word.InformationBits(_wiring, 0).Select(ChainBit.Number)];
            Position[] positions = [.. numbers.SelectMany(number => _wiring.Positions(number).ToArray())];
            for (int i = 0; i < Tries && positions.Length > 0 && !numbers.Any(_moved.Contains); i++)
            {
                TrySwap(word, positions[_rng.NextBelow(positions.Length)], work / 256);
            }
        }
    }

    /// <summary>Keeps a random swap if the words of both bits then do less harm than the one to break.</summary>
    private void TrySwap(Word word, Position position, long allowance)
    {
        TrellisWiring trellis = _wiring.Trellises[position.Trellis];
        (int first, int second) = (position.Step, _rng.NextBelow(trellis.Length));
        int[] numbers = [.. new[] { first, second }.Select(step => trellis.Steps[step].Input).Where(n => n >= 0)];
        _wiring.Swap(position.Trellis, first, second);
        int maxPrice = (Prices.Bit * word.Weight) + (2 * _prices.Lonely);
        if (numbers.Sum(number => HarmThrough(number, allowance, maxPrice)) < Harm(word) / 2)
        {
            int[] inputs = _inputs[position.Trellis];
            (inputs[first], inputs[second]) = (inputs[second], inputs[first]);
            _moved.UnionWith(numbers);
        }
        else
        {
            _wiring.Swap(position.Trellis, first, second);
        }
    }

    private double HarmThrough(int number, long allowance, int maxPrice)
    {
        double From(int block, bool atEnd)
        {
            var found = _search.Run(ChainBit.Of(block, number), least: 0, allowance, maxPrice);
            _work += _search.Work;
            return found.Where(item => item.Word.IsAtEnd == atEnd).Sum(item => Harm(item.Word));
        }

        int last = _wiring.LastBlock(number);
        return last < 0 ? 0 : From(last / 2, atEnd: false) + (_wiring.HasOpenEnd ? From(last, atEnd: true) : 0);
    }
}
