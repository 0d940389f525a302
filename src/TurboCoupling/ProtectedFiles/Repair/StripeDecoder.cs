using System.Diagnostics.CodeAnalysis;

namespace TurboCoupling;

/// <summary>What came of a stripe.</summary>
/// <param name="Message">Valid until the next stripe; null if nothing of it can be had or trusted.</param>
/// <param name="Audit">The damage, if it was measured.</param>
internal readonly record struct DecodedStripe(Symbols? Message, DamageAudit? Audit = null);

/// <summary>
/// Restores the messages of stripes: from the intact packets if those are enough, then with what is left of wiped ones,
/// and last from all, as noisy evidence.
/// </summary>
/// <param name="auditsAll">Whether to measure the damaged packets even where they are not needed.</param>
/// <param name="cancellationToken">Stops the work.</param>
internal sealed class StripeDecoder(bool auditsAll, CancellationToken cancellationToken)
{
    // A stripe with less coverage is not decoded at all. Little of it could be saved, and a few forged packets could
    // otherwise cause the work of a whole stripe.
    private const double MinCoverage = 0.25;

    // Soft decoding is slow, and cannot succeed if the capacity of the packets is below the length of the message. The
    // limit is a little under 1, because the noise is only estimated.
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
        if (IsWhole(header, certain) && !(auditsAll && stripe.DamagedCount > 0))
        {
            return new(certain);
        }

        bool[]?[] erased = WipedSymbols.Of(stripe);
        double[] crossovers = stripe.DamagedCount > 0 ? PreambleNoise.Estimate(stripe) : [];
        NoisyPacket[] Noisy() => NoisyPacket.Of(stripe, crossovers, erased);
        if (IsWhole(header, certain))
        {
            return new(certain, Audit(header, code, certain.Value, intact, Noisy()));
        }

        if (RestoreWiped(stripe, code, intact, erased) is { } unwiped)
        {
            return new(unwiped, auditsAll ? Audit(header, code, unwiped, intact, Noisy()) : null);
        }

        double capacity =
            crossovers.Zip(erased, (p, lost) => new SymmetricChannel(p).Capacity * WipedSymbols.Kept(lost)).Sum();
        if (header.Coverage(capacity) >= MinSoftCoverage
            && RestoreNoisy(header, code, intact, Noisy(), previousDigest) is { } estimated)
        {
            return estimated;
        }

        // What the intact packets give is all there is. The first attempt has found it, unless that was skipped or
        // the attempt with wiped packets has overwritten its memory.
        if (coverage >= 1 && Array.TrueForAll(erased, lost => lost is null))
        {
            return new(certain);
        }

        return new(coverage >= MinCoverage ? Erasures.Restore(code, intact) : null);
    }

    private static bool IsWhole(StripeHeader header, [NotNullWhen(true)] Symbols? message) =>
        message is { } symbols && !symbols.Erased.Span[..header.Message.DataSymbols].Contains(true);

    /// <summary>
    /// Decodes erasures with what is left of wiped packets too. No checksum vouches for those symbols, so the message
    /// is encoded again, and must give every symbol that was used.
    /// </summary>
    private Symbols? RestoreWiped(ReceivedStripe stripe, StripeCode code, uint[]?[] intact, bool[]?[] erased)
    {
        uint[]?[] symbols = [.. intact];
        var lost = new bool[]?[intact.Length];
        foreach ((ReceivedPacket packet, bool[]? wiped) in stripe.Packets.Zip(erased))
        {
            // A packet is used if it shows no other damage and its index is known. Of two copies, the one with more
            // symbols left is taken.
            if (packet is { Wipes: { } wipes, PreambleErrors: 0, IsAtHole: false } && packet.Index < intact.Length
                && (wipes.Index is not null || !wipes.TouchFirst(stripe.Preamble.Length))
                && (symbols[packet.Index] is null || WipedSymbols.Kept(wiped) > WipedSymbols.Kept(lost[packet.Index])))
            {
                (symbols[packet.Index], lost[packet.Index]) = (packet.Symbols, wiped);
            }
        }

        double kept = symbols.Zip(lost, (packet, wiped) => packet is null ? 0 : WipedSymbols.Kept(wiped)).Sum();
        if (kept == stripe.IntactCount || stripe.Header.Coverage(kept) < 1
            || Erasures.Restore(code, symbols, lost) is not { } message || !IsWhole(stripe.Header, message))
        {
            return null;
        }

        ReadOnlyMemory<byte> sent = Encode(stripe.Header, code, message);
        int length = sent.Length / intact.Length;
        bool Fits(uint[]? packet, int index) => packet is null
            || DamageAudit.Flips(packet, new Packet(sent.Span.Slice(index * length, length)), lost[index]) == 0;
        return symbols.Select(Fits).All(fits => fits) ? message : null;
    }

    /// <summary>
    /// Decodes from LLRs. The result may be wrong, so it must match its digest, or the packets' checksums if the digest
    /// cannot be computed.
    /// </summary>
    private DecodedStripe? RestoreNoisy(
        StripeHeader header, StripeCode code, uint[]?[] intact, NoisyPacket[] noisy, byte[]? previousDigest)
    {
        if (_soft.Restore(code, intact, noisy) is not { } estimate)
        {
            return null;
        }

        DamageAudit audit = Audit(header, code, estimate, intact, noisy);
        bool isProven = previousDigest is null
            ? audit.ChecksumsAgree
            : StripeDigest.Verify(previousDigest, header, estimate.Values.Span) is not null;
        return isProven ? new DecodedStripe(estimate, audit) : null;
    }

    private DamageAudit Audit(
        StripeHeader header, StripeCode code, Symbols message, uint[]?[] intact, NoisyPacket[] noisy) =>
        DamageAudit.Of(Encode(header, code, message).Span, intact, noisy);

    private ReadOnlyMemory<byte> Encode(StripeHeader header, StripeCode code, Symbols message)
    {
        // The outer parity and the padding may have stayed erased or wrong.
        Span<uint> symbols = message.Values.Span;
        symbols[header.Message.DataSymbols..].Clear();
        header.Message.Parity.Encode(symbols);
        return _encoder.Encode(header, code, message.Values);
    }
}
