namespace TurboCoupling;

/// <summary>What protecting a file wrote. Immutable.</summary>
public sealed record ProtectionReport
{
    internal ProtectionReport(long length, long protectedLength, long packets, CoupledCode code) =>
        (Length, ProtectedLength, Packets, Code) = (length, protectedLength, packets, code);

    /// <summary>The length of the content in bytes.</summary>
    public long Length { get; }

    /// <summary>The length of the protected file in bytes.</summary>
    public long ProtectedLength { get; }

    /// <summary>The number of packets.</summary>
    public long Packets { get; }

    /// <summary>The code of the last stripe, with K and L fitted to its length.</summary>
    public CoupledCode Code { get; }

    /// <summary>The number of stripes: the stretches of content that were each coded on their own.</summary>
    public long Stripes { get; internal init; }

    /// <summary>2 if the packets of several stripes were interleaved; 1 if stripe follows stripe.</summary>
    public int FormatVersion { get; internal init; }

    /// <summary>
    /// The last stripe, the design rate, the cycles of an interleaved file and the bytes of its first stripe.
    /// </summary>
    internal (StripeHeader Last, double Rate, int Cycles, long FirstLength) Layout { get; init; }

    /// <summary>
    /// Finds how long a stretch of the file may be cut out or wiped, by trying the code on random losses. That is
    /// (1 − rate)/2 of the file, or of a stripe if they are not interleaved, unless the code bears less.
    /// </summary>
    /// <param name="cancellationToken">Stops the trials.</param>
    /// <returns>The length in bytes.</returns>
    public long LongestHole(CancellationToken cancellationToken = default)
    {
        // A hole also spoils the packets at its ends, and takes up to a cycle more from one stripe than its share.
        (StripeHeader last, double rate, int cycles, long firstLength) = Layout;
        bool isInterleaved = FormatVersion == Packet.InterleavedVersion;
        long span = isInterleaved ? ProtectedLength : firstLength;
        double spoilt = (2.0 * last.PacketLength() / firstLength) + (isInterleaved ? 1.0 / cycles : 0);
        double share = MarginGauge.SafeLoss(last, ((1 - rate) / 2) + spoilt, cancellationToken) - spoilt;

        // The small addend keeps a rounding error from taking a byte off a whole number.
        return (long)Math.Max(0, (share * span) + 1e-6);
    }
}
