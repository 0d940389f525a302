namespace TurboCoupling;

/// <summary>
/// Restores the messages of stripes from damaged packets too. The 32 codewords in a stripe's symbols are decoded 8 at a
/// time. If an error floor is left, they are decoded again with the help of the outer parity. If more is left, what
/// has been found out corrects the places and the noise of the packets, and they are decoded afresh.
/// </summary>
internal sealed class SoftRepair(CancellationToken cancellationToken)
{
    private const int MaxRevisions = 4;

    // The change in the packets' mean correlation that is worth another attempt.
    private const double LeastRevision = 0.004;

    private const double MostlyInPlace = 0.98;

    private readonly LaneDecoder _decoder = new(cancellationToken);
    private Symbols _message;

    /// <summary>The likeliest message, valid until the next call; null if it is plainly wrong.</summary>
    /// <param name="code">The stripe's code.</param>
    /// <param name="intact">The symbols of each intact packet, by its index.</param>
    /// <param name="noisy">The damaged packets, whose places and noise may be revised.</param>
    public Symbols? Restore(StripeCode code, uint[]?[] intact, NoisyPacket[] noisy)
    {
        Symbols message = Symbols.Reuse(ref _message, code.PaddedSymbols);
        var evidence = new ByteEvidence(code, intact, noisy);
        for (int place = 0, revisions = 0; place < sizeof(uint);)
        {
            double Revise() => PacketRevision.Apply(code, noisy, new(code, evidence, _decoder.Posteriors, place));
            evidence.Collect(place);
            OuterVerdict verdict = Decode(code, evidence, message.Values, place, before: null);
            if (!verdict.IsFloor)
            {
                if (++revisions > MaxRevisions || Revise() < LeastRevision)
                {
                    return null;
                }

                continue;
            }

            // Packets out of place would slow the other lanes down.
            if (place == 0 && noisy.Average(packet => packet.Probability) < MostlyInPlace)
            {
                Revise();
            }

            // A check may fail to the end for its own symbol alone, so the digest has the last word.
            for (int attempt = 0; attempt < OuterVerdict.Attempts && !verdict.IsClean; attempt++)
            {
                verdict = Decode(code, evidence, message.Values, place, verdict with { Attempt = attempt });
            }

            place++;
        }

        return message;
    }

    private OuterVerdict Decode(
        StripeCode code, ByteEvidence evidence, Memory<uint> symbols, int place, OuterVerdict? before)
    {
        _decoder.Decode(code, evidence, before);
        _decoder.Posteriors.Decide(symbols.Span, place);
        return new OuterVerdict(code.Message.Parity, symbols, place);
    }
}
