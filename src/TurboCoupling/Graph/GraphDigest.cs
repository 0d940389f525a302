using System.Runtime.InteropServices;
using System.Security.Cryptography;

namespace TurboCoupling;

/// <summary>Tells graphs apart. Saved results hold the digest, so it must not change.</summary>
internal static class GraphDigest
{
    /// <summary>The SHA-256 of the information's length and of each list of numbers, after its own length.</summary>
    public static string Of(CodeGraph graph)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        void Add(ReadOnlySpan<int> numbers)
        {
            hash.AppendData(MemoryMarshal.AsBytes([numbers.Length]));
            hash.AppendData(MemoryMarshal.AsBytes(numbers));
        }

        Add([graph.Shape.Information]);
        for (int trellis = 0; trellis < graph.Shape.Trellises.Length; trellis++)
        {
            Add(graph.Inputs(trellis));
        }

        for (int distance = 1; distance <= graph.Memory; distance++)
        {
            Add(graph.Sources(distance));
        }

        Add(graph.SentParities);
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
