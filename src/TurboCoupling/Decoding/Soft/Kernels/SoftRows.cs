using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace TurboCoupling;

/// <summary>
/// Soft values are kept in rows whose lanes are the same on every machine, so results do not depend on the vector
/// width. Each lane is a trellis, or a segment of one, and each row a step.
/// </summary>
internal static class SoftRows
{
    /// <summary>The lanes of a row: 512 bits of floats.</summary>
    public const int Lanes = 16;

    /// <summary>The lanes of a row of 16-bit values, where there are steps enough: 512 bits too.</summary>
    public const int WideLanes = 32;

    private const int CacheLine = 64;

    /// <summary>Rounds a number of values up to whole rows of either width.</summary>
    public static int Pad(int values) => (values + WideLanes - 1) / WideLanes * WideLanes;

    /// <summary>Fetches values in order, before a scatter would miss the cache at one after the other.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static unsafe void Prefetch<T>(ReadOnlySpan<T> values)
        where T : unmanaged
    {
        fixed (T* first = values)
        {
            for (int i = 0; Sse.IsSupported && i < values.Length; i += CacheLine / sizeof(T))
            {
                Sse.Prefetch0(first + i);
            }
        }
    }

    /// <summary>Allocates values that start on a cache line, so that no vector straddles two.</summary>
    public static unsafe ArraySegment<T> Allocate<T>(int values)
        where T : unmanaged
    {
        T[] array = GC.AllocateArray<T>(values + (CacheLine / sizeof(T)), pinned: true);
        return new(array, (int)(-(nint)Unsafe.AsPointer(ref array[0]) & (CacheLine - 1)) / sizeof(T), values);
    }
}
