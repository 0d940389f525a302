namespace TurboCoupling.Calibration;

/// <summary>
/// Shows what the search for light words finds with equal work under each choice of <see cref="Prices"/>. Every word
/// that it finds is real, so the choice whose words cause the highest floor has missed the least.
/// </summary>
internal sealed class SearchPrices : ICalibration
{
    private static readonly double[] Powers = [0, 0.35, 0.7, 1, 1.5];

    public string Purpose => "the share of a floor that the search finds at each price of an open position";

    public void Run(double effort)
    {
        (string Name, CoupledCode Code)[] cases =
        [
            ("turbo", new(Ensemble.Turbo(), 4096, 1, Interleaver.SRandom)),
            ("LTE", new(Ensemble.Turbo().WithCode(RscCode.Lte), 1024, 1, Interleaver.Qpp)),
            ("turbo, rate 4/5", new(Ensemble.Turbo().WithRate(0.8), 2048, 1, Interleaver.SRandom)),
            ("PIC, rate 1/2", new(Ensemble.Pic(0.25).WithRate(0.5), 2048, 10, Interleaver.SRandom)),
        ];
        Console.WriteLine("The BER of the words found, over that of the words found at any of the powers.");
        Console.WriteLine($"{"power",-16}{string.Concat(Powers.Select(power => $"{power,6}"))}  in use: 0.35 and 1");
        foreach ((string name, CoupledCode code) in cases)
        {
            var wiring = new Wiring(code.Layout);
            var channel = WordChannel.Of(ChannelKind.Bec, 0.8 * (1 - code.Rate), code.Rate);
            var roots = new RootSampler(wiring, firstBlock: 0, blocks: 1, (long)(2e8 * effort), seed: 0);
            Word[][] found = Array.ConvertAll(
                Powers, power => roots.Search(Prices.Of(wiring, power), null, CancellationToken.None).ToArray());

            // Each word counts for itself alone, and not for the others that it would stand for in an estimate.
            double LostBits(IEnumerable<Word> words) => new WordUnion([.. words.Distinct().Order()], wiring.Information)
                .Over(channel, word => 1 / word.Represents).Bits;
            double all = LostBits(found.SelectMany(words => words));
            IEnumerable<double> shares = found.Select(words => words is [] ? 0 : LostBits(words) / all);
            Console.WriteLine($"{name,-16}{string.Concat(shares.Select(share => $"{share,6:F2}"))}");
        }
    }
}
