using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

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

    /// <summary>Allocates values that start on a cache line, so that no vector straddles two.</summary>
    public static unsafe ArraySegment<T> Allocate<T>(int values)
        where T : unmanaged
    {
        T[] array = GC.AllocateArray<T>(values + (CacheLine / sizeof(T)), pinned: true);
        return new(array, (int)(-(nint)Unsafe.AsPointer(ref array[0]) & (CacheLine - 1)) / sizeof(T), values);
    }

    /// <summary>Makes sure of room for so many values. What was in it may be lost.</summary>
    public static void Reserve<T>(ref ArraySegment<T> room, int values)
        where T : unmanaged
    {
        // A code that is drawn again and again needs a little more now and then.
        if (room.Count < values)
        {
            room = Allocate<T>(
                room.Count == 0 ? values : (int)Math.Min(Array.MaxLength - CacheLine, values * 17L / 16));
        }
    }

    /// <summary>The start of values from <see cref="Allocate"/>, which never move.</summary>
    public static unsafe T* Pointer<T>(ArraySegment<T> values)
        where T : unmanaged =>
            (T*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(values.Array!)) + values.Offset;
}
