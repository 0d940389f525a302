namespace TurboCoupling;

/// <summary>What came of a stripe.</summary>
/// <param name="Message">Valid until the next stripe; null if nothing of it can be had or trusted.</param>
/// <param name="Audit">The damage, if it was measured.</param>
internal readonly record struct DecodedStripe(Symbols? Message, DamageAudit? Audit = null);

/// <summary>Restores the messages of stripes: from the intact packets if those are enough, and else from all.</summary>
/// <param name="auditsAll">Whether to measure the damaged packets even where they are not needed.</param>
/// <param name="cancellationToken">Stops the work.</param>
internal sealed class StripeDecoder(bool auditsAll, CancellationToken cancellationToken)
{
    // With less than this, little could be saved, and a few forged packets could order up a lot of work.
    private const double MinCoverage = 0.25;

    // No code works below 1, but the noise is only estimated.
    private const double MinSoftCoverage = 0.9;

    private readonly SoftRepair _soft = new(cancellationToken);
    private readonly StripeEncoder _encoder = new();
    private StripeCode? _latest;

    public ErasureRepair Erasures { get; } = new(cancellationToken);

    /// <summary>A header's code, or null if it is forged.</summary>
    public StripeCode? Draw(StripeHeader header) => _latest = StripeCode.TryDraw(header, _latest);

    /// <param name="stripe">The packets.</param>
    /// <param name="previousDigest">That of the stripe before; null once something is missing.</param>
    public DecodedStripe Decode(ReceivedStripe stripe, byte[]? previousDigest)
    {
        StripeHeader header = stripe.Header;
        if (stripe.Coverage < MinCoverage || Draw(header) is not { } code)
        {
            return default;
        }

        uint[]?[] intact = stripe.IntactSymbols();
        double coverage = header.Coverage(stripe.IntactCount);
        Symbols? certain = coverage >= 1 ? Erasures.Restore(code, intact) : null;
        if (certain is { } whole && !whole.Erased.Span[..header.Message.DataSymbols].Contains(true))
        {
            return auditsAll && stripe.DamagedCount > 0
                ? new(whole, Audit(header, code, whole, intact, NoisyPacket.Of(stripe, PreambleNoise.Estimate(stripe))))
                : new(whole);
        }

        if (stripe.DamagedCount > 0 && PreambleNoise.Estimate(stripe) is var crossovers
            && header.Coverage(crossovers.Sum(p => new SymmetricChannel(p).Capacity)) >= MinSoftCoverage
            && NoisyPacket.Of(stripe, crossovers) is var noisy
            && _soft.Restore(code, intact, noisy) is { } estimate)
        {
            // It rests on damaged packets, and so needs proof.
            DamageAudit audit = Audit(header, code, estimate, intact, noisy);
            if (previousDigest is null
                ? audit.ChecksumsAgree
                : StripeDigest.Verify(previousDigest, header, estimate.Values.Span) is not null)
            {
                return new(estimate, audit);
            }
        }

        return new(coverage is >= MinCoverage and < 1 ? Erasures.Restore(code, intact) : certain);
    }

    private DamageAudit Audit(
        StripeHeader header, StripeCode code, Symbols message, uint[]?[] intact, NoisyPacket[] noisy)
    {
        // The outer parity and the padding may have stayed erased or wrong.
        Span<uint> symbols = message.Values.Span;
        symbols[header.Message.DataSymbols..].Clear();
        header.Message.Parity.Encode(symbols);
        return DamageAudit.Of(_encoder.Encode(header, code, message.Values).Span, intact, noisy);
    }
}
