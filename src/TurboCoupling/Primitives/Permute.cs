using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>Moves values along a list of positions.</summary>
internal static class Permute
{
    /// <summary>target[i] = source[positions[i]].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Gather<T>(ReadOnlySpan<T> source, ReadOnlySpan<int> positions, Span<T> target)
    {
        target = target[..positions.Length];
        for (int i = 0; i < positions.Length; i++)
        {
            target[i] = source[positions[i]];
        }
    }

    /// <summary>target[positions[i]] = value.</summary>
    public static void Fill<T>(Span<T> target, ReadOnlySpan<int> positions, T value)
    {
        foreach (int position in positions)
        {
            target[position] = value;
        }
    }

    /// <summary>target[positions[i]] = source[i].</summary>
    public static void Scatter<T>(ReadOnlySpan<T> source, ReadOnlySpan<int> positions, Span<T> target)
    {
        source = source[..positions.Length];
        for (int i = 0; i < positions.Length; i++)
        {
            target[positions[i]] = source[i];
        }
    }
}
