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

    /// <summary>The code of the last span, with K and L fitted to its length.</summary>
    public CoupledCode Code { get; }
}
