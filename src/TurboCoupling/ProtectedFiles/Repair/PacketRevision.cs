namespace TurboCoupling;

/// <summary>
/// Holds damaged packets against an <see cref="ExtrinsicGuess"/>, to find those that are out of place and the pieces
/// that a burst has turned into garbage.
/// </summary>
internal sealed class PacketRevision
{
    private const double SureOfPlace = 0.999, LeastGood = 0.65, MostGood = 0.99;

    // The LLR by which a packet's symbols leave no doubt of its place.
    private const double Proof = 30;

    // The probability that a piece is as good or bad as the one before for that reason alone.
    private const double Persistence = 0.6;

    private readonly StripeCode _code;
    private readonly ExtrinsicGuess _guess;

    // For each piece, which lies along one part of the chain: the share of the packets in which it is not garbage, and
    // how good the guesses are for what they claim.
    private readonly double[] _goodShares, _calibrations;

    private PacketRevision(StripeCode code, NoisyPacket[] packets, ExtrinsicGuess guess)
    {
        (_code, _guess) = (code, guess);
        int pieces = NoisyPacket.Pieces(code.PacketSymbols);
        double[] sums = new double[pieces], claims = new double[pieces];
        foreach (NoisyPacket packet in packets)
        {
            foreach ((int piece, Agreement agreement) in ComparePieces(packet, packet.Index).Index())
            {
                sums[piece] += agreement.Sum;
                claims[piece] += agreement.Information * packet.BestCorrelation * packet.Probability;
            }
        }

        // The mean agreement is the product of the two. A decoder that trusted garbage claims far too much.
        double[] means = [.. sums.Zip(claims, (sum, claim) => Math.Clamp((sum + 1) / (claim + 1), 0, MostGood))];
        _goodShares = Array.ConvertAll(means, mean => Math.Max(mean, LeastGood));
        _calibrations = [.. means.Zip(_goodShares, (mean, share) => mean / share)];
    }

    /// <summary>Revises the packets, and returns by how much their mean correlation changed.</summary>
    public static double Apply(StripeCode code, NoisyPacket[] packets, ExtrinsicGuess guess) =>
        packets.Average(new PacketRevision(code, packets, guess).Revise);

    private static double Logistic(double llr) => 1 / (1 + Math.Exp(-llr));

    private static double Logit(double probability) => Math.Log(probability / (1 - probability));

    private double Revise(NoisyPacket packet)
    {
        int index = packet.Index;
        double change = 0;
        if (packet.Tracked.Probability < SureOfPlace)
        {
            (packet.Index, packet.Probability) = FindPlace(packet);
        }

        // The pieces are a Markov chain of good and bad.
        double[] llrs = [.. PieceLlrs(packet, packet.Index, _ => 1)];
        IEnumerable<int> pieces = Enumerable.Range(0, llrs.Length);
        double[] fromBefore = Forecast(llrs, pieces), fromAfter = Forecast(llrs, pieces.Reverse());
        foreach (int piece in pieces)
        {
            double isGood = Logistic(llrs[piece] + fromBefore[piece] + fromAfter[piece] - Logit(_goodShares[piece]));
            double revised = packet.IsWiped(piece) ? 0 : packet.Probability * isGood * packet.BestCorrelation;
            change += Math.Abs(revised - (index == packet.Index ? packet.Correlations[piece] : 0));
            packet.Correlations[piece] = revised;
        }

        return change / llrs.Length;
    }

    /// <summary>The LLR that each piece is good, going by those before it in the given order.</summary>
    private double[] Forecast(double[] llrs, IEnumerable<int> order)
    {
        double[] forecasts = new double[llrs.Length];
        double? wasGood = null;
        foreach (int piece in order)
        {
            double share = _goodShares[piece];
            forecasts[piece] = Logit((Persistence * (wasGood ?? share)) + ((1 - Persistence) * share));
            wasGood = Logistic(forecasts[piece] + llrs[piece]);
        }

        return forecasts;
    }

    /// <summary>The likeliest of the tracked index and those within two bits of the stated one.</summary>
    private (int Index, double Probability) FindPlace(NoisyPacket packet)
    {
        double Evidence(int index) => PieceLlrs(packet, index, piece => _goodShares[piece]).Sum();
        var (tracked, probability) = packet.Tracked;
        if (Evidence(packet.Index) > Proof)
        {
            return (packet.Index, 1);
        }

        int bits = IndexTracker.Bits(_code.PacketCount), stated = packet.Received.Index & ((1 << bits) - 1);
        double perFlip = Logit(packet.Crossover), elsewhere = Math.Log((1 - probability) / bits) - perFlip;
        List<(int Index, double Llr)> places = [(tracked, Math.Log(probability) + Evidence(tracked))];
        for (int high = 0; high <= bits; high++)
        {
            // Shifted back, bit 0 stands for no flip.
            for (int low = 0; low < Math.Max(1, high); low++)
            {
                int flips = ((1 << high) | (1 << low)) >> 1, index = stated ^ flips;
                if (index < _code.PacketCount && index != tracked)
                {
                    places.Add((index, elsewhere + (Math.Max(1, int.PopCount(flips)) * perFlip) + Evidence(index)));
                }
            }
        }

        var best = places.MaxBy(place => place.Llr);
        double nowhere = Math.Exp(elsewhere + perFlip - best.Llr);
        return (best.Index, 1 / (nowhere + places.Sum(place => Math.Exp(place.Llr - best.Llr))));
    }

    /// <summary>For each piece, the LLR that such a share of it is good rather than none.</summary>
    private IEnumerable<double> PieceLlrs(NoisyPacket packet, int index, Func<int, double> share) =>
        ComparePieces(packet, index).Select(
            (agreement, piece) => agreement.Llr(share(piece) * _calibrations[piece] * packet.BestCorrelation));

    private IEnumerable<Agreement> ComparePieces(NoisyPacket packet, int index)
    {
        for (int start = 0; start < _code.PacketSymbols; start += NoisyPacket.PieceSymbols)
        {
            Range rounds = start..Math.Min(start + NoisyPacket.PieceSymbols, _code.PacketSymbols);
            yield return packet.IsWiped(start / NoisyPacket.PieceSymbols)
                ? default
                : _guess.Compare(packet.Received.Symbols, index, rounds);
        }
    }
}
