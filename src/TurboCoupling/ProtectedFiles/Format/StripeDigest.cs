using System.Buffers.Binary;
using System.Security.Cryptography;

namespace TurboCoupling;

/// <summary>
/// The hash of a stripe. It covers the digest of the stripe before and the end of the content, so stripes that are
/// whole but dropped, swapped or taken from another file are noticed too.
/// </summary>
internal static class StripeDigest
{
    public const int Length = 16;

    /// <summary>What stands for the digest before the first stripe.</summary>
    public static byte[] Start => new byte[Length];

    public static byte[] Compute(ReadOnlySpan<byte> previous, ReadOnlySpan<byte> content, bool isLast)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        hash.AppendData(previous);
        hash.AppendData(content);
        hash.AppendData([isLast ? (byte)1 : (byte)0]);
        return hash.GetHashAndReset()[..Length];
    }

    /// <summary>The digest of a restored message, if that is the one that it holds; otherwise null.</summary>
    public static byte[]? Verify(ReadOnlySpan<byte> previous, StripeHeader header, Span<uint> message)
    {
        byte[] digest = Compute(previous, header.Message.Content(message), header.IsLast);
        return header.Message.Digest(message).SequenceEqual(digest) ? digest : null;
    }

    public static uint Tag(ReadOnlySpan<byte> digest) => BinaryPrimitives.ReadUInt32LittleEndian(digest);
}
