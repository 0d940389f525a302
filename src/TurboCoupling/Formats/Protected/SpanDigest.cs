using System.Buffers.Binary;
using System.Security.Cryptography;

namespace TurboCoupling;

/// <summary>
/// The hash of a span. It covers the digest of the span before and the end of the content, so spans that are whole
/// but dropped, swapped or taken from another file are noticed too.
/// </summary>
internal static class SpanDigest
{
    public const int Length = 16;

    /// <summary>What stands for the digest before the first span.</summary>
    public static byte[] Start => new byte[Length];

    public static byte[] Compute(ReadOnlySpan<byte> previous, ReadOnlySpan<byte> content, bool isLast)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(previous);
        hash.AppendData(content);
        hash.AppendData([isLast ? (byte)1 : (byte)0]);
        return hash.GetHashAndReset()[..Length];
    }

    public static uint Tag(ReadOnlySpan<byte> digest) => BinaryPrimitives.ReadUInt32LittleEndian(digest);
}
