using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// Soft values are kept in rows of 16 lanes on every machine, so results do not depend on the vector width. Each lane
/// is a trellis, or a segment of one, and each row a step.
/// </summary>
internal static class SoftRows
{
    public const int Lanes = 16;

    private const int CacheLine = 64;

    /// <summary>Rounds a number of values up to whole rows.</summary>
    public static int Pad(int values) => (values + Lanes - 1) / Lanes * Lanes;

    /// <summary>Allocates values that start on a cache line, so that no vector straddles two.</summary>
    public static unsafe ArraySegment<T> Allocate<T>(int values)
        where T : unmanaged
    {
        T[] array = GC.AllocateArray<T>(values + (CacheLine / sizeof(T)), pinned: true);
        return new(array, (int)(-(nint)Unsafe.AsPointer(ref array[0]) & (CacheLine - 1)) / sizeof(T), values);
    }
}
