namespace TurboCoupling;

/// <summary>
/// Compares damaged packets with the <see cref="ExtrinsicDecisions"/> of a decoding, to find those with a wrong index
/// and the pieces that a burst has turned into garbage.
/// </summary>
/// <remarks>
/// The model is a Gilbert–Elliott channel. A piece is either good, with only the noise that its preamble has met, or
/// garbage, and tends to be as the piece before it is. Real damage follows no one law, so the priors of the model are
/// choices. They affect which files near the limit are restored, but cannot make a wrong one pass its digest.
/// </remarks>
internal sealed class PacketRevision
{
    // An index is left alone if the tracker gives it this probability, which saves trying all others.
    private const double CertainProbability = 0.999;

    // Nor are others tried if the packet's symbols speak for its index by this LLR.
    private const double CertainLlr = 30;

    // The bounds on the prior that a piece is good. The upper one keeps garbage possible.
    private const double MinGoodShare = 0.65, MaxGoodShare = 0.99;

    // With this probability a piece keeps the state of the one before it. Otherwise its state is drawn from the prior.
    private const double Persistence = 0.6;

    private readonly StripeCode _code;
    private readonly ExtrinsicDecisions _decisions;

    // The same piece of all packets holds one stretch of the chain, where decoding may have gone well or badly. So each
    // piece has its own prior of being good, and its own factor on the weights of its decisions, which is below 1 where
    // the decoder was too sure of them.
    private readonly double[] _goodShares, _weightScales;

    private PacketRevision(StripeCode code, NoisyPacket[] packets, ExtrinsicDecisions decisions)
    {
        (_code, _decisions) = (code, decisions);
        int pieces = NoisyPacket.Pieces(code.PacketSymbols);
        double[] sums = new double[pieces], expected = new double[pieces];
        foreach (NoisyPacket packet in packets)
        {
            foreach ((int piece, Agreement agreement) in ComparePieces(packet, packet.Index).Index())
            {
                sums[piece] += agreement.Sum;
                expected[piece] += agreement.Energy * packet.BestCorrelation * packet.Probability;
            }
        }

        // The agreement falls short of its expected value by the product of the two, and nothing tells them apart. A
        // small shortfall is put down to garbage. What goes beyond that is put down to the decoder, which is far too
        // sure when it has trusted garbage.
        double[] ratios = [.. sums.Zip(expected, (sum, mean) => Math.Clamp((sum + 1) / (mean + 1), 0, MaxGoodShare))];
        _goodShares = Array.ConvertAll(ratios, ratio => Math.Max(ratio, MinGoodShare));
        _weightScales = [.. ratios.Zip(_goodShares, (ratio, share) => ratio / share)];
    }

    /// <summary>Revises the packets, and returns by how much their mean correlation changed.</summary>
    public static double Apply(StripeCode code, NoisyPacket[] packets, ExtrinsicDecisions decisions) =>
        packets.Average(new PacketRevision(code, packets, decisions).Revise);

    private static double Logistic(double llr) => 1 / (1 + Math.Exp(-llr));

    private static double Logit(double probability) => Math.Log(probability / (1 - probability));

    /// <summary>All words of so many bits that have at most two ones.</summary>
    private static IEnumerable<int> UpToTwoFlips(int bits)
    {
        yield return 0;
        for (int high = 0; high < bits; high++)
        {
            yield return 1 << high;
            for (int low = 0; low < high; low++)
            {
                yield return (1 << high) | (1 << low);
            }
        }
    }

    private double Revise(NoisyPacket packet)
    {
        int index = packet.Index;
        double change = 0;
        if (packet.Tracked.Probability < CertainProbability)
        {
            (packet.Index, packet.Probability) = FindIndex(packet);
        }

        // The forward-backward algorithm over the pieces. Both predictions contain the prior, so it is taken out once.
        double[] llrs = [.. PieceLlrs(packet, packet.Index, _ => 1)];
        IEnumerable<int> pieces = Enumerable.Range(0, llrs.Length);
        double[] fromBefore = Predict(llrs, pieces), fromAfter = Predict(llrs, pieces.Reverse());
        foreach (int piece in pieces)
        {
            double isGood = Logistic(llrs[piece] + fromBefore[piece] + fromAfter[piece] - Logit(_goodShares[piece]));
            double revised = packet.IsWiped(piece) ? 0 : packet.Probability * isGood * packet.BestCorrelation;
            change += Math.Abs(revised - (index == packet.Index ? packet.Correlations[piece] : 0));
            packet.Correlations[piece] = revised;
        }

        return change / llrs.Length;
    }

    /// <summary>The LLR that each piece is good, from its prior and the pieces before it in the given order.</summary>
    private double[] Predict(double[] llrs, IEnumerable<int> order)
    {
        double[] predictions = new double[llrs.Length];
        double? wasGood = null;
        foreach (int piece in order)
        {
            double share = _goodShares[piece];
            predictions[piece] = Logit((Persistence * (wasGood ?? share)) + ((1 - Persistence) * share));
            wasGood = Logistic(predictions[piece] + llrs[piece]);
        }

        return predictions;
    }

    /// <summary>The likeliest of the tracked index and those within two bits of the stated one.</summary>
    private (int Index, double Probability) FindIndex(NoisyPacket packet)
    {
        double SymbolsLlr(int index) => PieceLlrs(packet, index, piece => _goodShares[piece]).Sum();
        var (tracked, probability) = packet.Tracked;
        if (SymbolsLlr(packet.Index) > CertainLlr)
        {
            return (packet.Index, 1);
        }

        int bits = IndexTracker.Bits(_code.PacketCount), stated = packet.Received.Index & ((1 << bits) - 1);

        // The tracker is wrong with 1 − probability. Each index within one flip of the stated one gets an even share of
        // that as its prior, and a second flip makes it less likely by p/(1 − p).
        double perFlip = Logit(packet.Crossover), otherPrior = Math.Log((1 - probability) / bits) - perFlip;
        List<(int Index, double Llr)> candidates = [(tracked, Math.Log(probability) + SymbolsLlr(tracked))];
        foreach (int flips in UpToTwoFlips(bits))
        {
            int index = stated ^ flips;
            if (index < _code.PacketCount && index != tracked)
            {
                candidates.Add((index, otherPrior + (Math.Max(1, int.PopCount(flips)) * perFlip) + SymbolsLlr(index)));
            }
        }

        // That the packet belongs to none of these gets one such share too, and its symbols then have the LLR 0.
        var best = candidates.MaxBy(candidate => candidate.Llr);
        double noneOfThem = Math.Exp(otherPrior + perFlip - best.Llr);
        return (best.Index, 1 / (noneOfThem + candidates.Sum(candidate => Math.Exp(candidate.Llr - best.Llr))));
    }

    /// <summary>
    /// For each piece, the LLR that it belongs to the packet with this index rather than being garbage. The correlation
    /// that is expected of it is scaled by <paramref name="share"/>.
    /// </summary>
    private IEnumerable<double> PieceLlrs(NoisyPacket packet, int index, Func<int, double> share) =>
        ComparePieces(packet, index).Select(
            (agreement, piece) => agreement.Llr(share(piece) * _weightScales[piece] * packet.BestCorrelation));

    private IEnumerable<Agreement> ComparePieces(NoisyPacket packet, int index)
    {
        for (int start = 0; start < _code.PacketSymbols; start += NoisyPacket.PieceSymbols)
        {
            Range rounds = start..Math.Min(start + NoisyPacket.PieceSymbols, _code.PacketSymbols);
            yield return packet.IsWiped(start / NoisyPacket.PieceSymbols)
                ? default
                : _decisions.Compare(packet.Received.Symbols, index, rounds);
        }
    }
}
