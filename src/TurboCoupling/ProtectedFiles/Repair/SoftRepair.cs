namespace TurboCoupling;

/// <summary>
/// Restores the messages of stripes from damaged packets too. The 32 codewords in a stripe's symbols are decoded 8 at a
/// time. If an error floor is left, they are decoded again with the help of the outer parity. If more is left, what
/// has been found out corrects the indices and the noise of the packets, and they are decoded afresh.
/// </summary>
internal sealed class SoftRepair(CancellationToken cancellationToken)
{
    // A work budget: each revision of the packets is followed by one more decoding of 8 codewords.
    private const int MaxRevisions = 4;

    // A revision that moves the correlations by less than this on average, or the crossovers by 0.002, leaves the
    // decoder nearly the input that it has just failed on. Giving up then saves time on a lost file.
    private const double LeastRevision = 0.004;

    // Below this mean probability of the indices, a revision is worth its time even after a success.
    private const double MostlyInPlace = 0.98;

    private readonly LaneDecoder _decoder = new(cancellationToken);
    private Symbols _message;

    /// <summary>The likeliest message, valid until the next call; null if it is plainly wrong.</summary>
    /// <param name="code">The stripe's code.</param>
    /// <param name="intact">The symbols of each intact packet, by its index.</param>
    /// <param name="noisy">The damaged packets, whose indices and noise may be revised.</param>
    public Symbols? Restore(StripeCode code, uint[]?[] intact, NoisyPacket[] noisy)
    {
        Symbols message = Symbols.Reuse(ref _message, code.PaddedSymbols);
        var received = new PacketLlrs(code, intact, noisy);
        double Revise(int byteIndex) =>
            PacketRevision.Apply(code, noisy, new ExtrinsicDecisions(code, received, _decoder.Posteriors, byteIndex));

        int revisions = 0;
        for (int byteIndex = 0; byteIndex < sizeof(uint); byteIndex++)
        {
            received.Collect(byteIndex);
            OuterSyndrome syndrome = Decode(code, received, message.Values, byteIndex, before: null);
            while (!syndrome.IsFloor)
            {
                if (++revisions > MaxRevisions || Revise(byteIndex) < LeastRevision)
                {
                    return null;
                }

                received.Collect(byteIndex);
                syndrome = Decode(code, received, message.Values, byteIndex, before: null);
            }

            // The first byte shows where the packets belong, and the other three decode faster for knowing it.
            if (byteIndex == 0 && noisy.Average(packet => packet.Probability) < MostlyInPlace)
            {
                Revise(byteIndex);
            }

            // A check that still fails after all attempts may have only its own parity symbol wrong, which does no
            // harm. So the message is kept, and the caller's proof of it decides.
            for (int attempt = 0; attempt < OuterSyndrome.PriorLlrs.Count && !syndrome.IsClean; attempt++)
            {
                OuterSyndrome before = syndrome with { PriorLlr = OuterSyndrome.PriorLlrs[attempt] };
                syndrome = Decode(code, received, message.Values, byteIndex, before);
            }
        }

        return message;
    }

    private OuterSyndrome Decode(
        StripeCode code, PacketLlrs received, Memory<uint> symbols, int byteIndex, OuterSyndrome? before)
    {
        _decoder.Decode(code, received, before);
        _decoder.Posteriors.Decide(symbols.Span, byteIndex);
        return new OuterSyndrome(code.Message.Parity, symbols, byteIndex);
    }
}
