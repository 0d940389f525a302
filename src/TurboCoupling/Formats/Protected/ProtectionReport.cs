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
}
