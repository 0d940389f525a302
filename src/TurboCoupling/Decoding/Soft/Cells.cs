using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TurboCoupling;

/// <summary>
/// Moves values to and from the cells of a <see cref="LaneShape"/>. Gathering is a third of a decoder's time, so it is
/// unrolled and trusts the indices, which only a <see cref="CellMap"/> makes.
/// </summary>
internal static unsafe class Cells
{
    /// <summary>Cell i of the target becomes cell <c>cells[i]</c> of the source.</summary>
    public static void Gather<T>(ReadOnlySpan<T> source, ReadOnlySpan<int> cells, Span<T> target, int frames)
        where T : unmanaged
    {
        fixed (T* from = source, to = target[..(cells.Length * frames)])
        {
            switch (frames * sizeof(T))
            {
                case 2: GatherWhole<ushort>(from, cells, to); break;
                case 4: GatherWhole<uint>(from, cells, to); break;
                case 8: GatherWhole<ulong>(from, cells, to); break;
                case 16: GatherWhole<Vector128<byte>>(from, cells, to); break;
                case 32: GatherWhole<Vector256<byte>>(from, cells, to); break;
                case 64: GatherWhole<Vector512<byte>>(from, cells, to); break;
                default: throw new UnreachableException();
            }
        }
    }

    /// <summary>Cell <c>cells[i]</c> of the target becomes cell i of the source.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Scatter<T>(ReadOnlySpan<T> source, ReadOnlySpan<int> cells, Span<T> target, int frames)
    {
        for (int frame = 0; frame < frames; frame++)
        {
            for (int i = 0; i < cells.Length; i++)
            {
                target[(cells[i] * frames) + frame] = source[(i * frames) + frame];
            }
        }
    }

    /// <summary>The first value of cell i becomes <c>source[indices[i]]</c>.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void WriteFrame<T>(ReadOnlySpan<T> source, ReadOnlySpan<int> indices, Span<T> target, int frames)
        where T : unmanaged
    {
        fixed (T* from = source, to = target[..(((indices.Length - 1) * frames) + 1)])
        {
            Gather(from, 1, indices, to, (uint)frames);
        }
    }

    /// <summary><c>target[i]</c> becomes the first value of cell <c>cells[i]</c>.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void ReadFrame<T>(ReadOnlySpan<T> source, ReadOnlySpan<int> cells, Span<T> target, int frames)
        where T : unmanaged
    {
        fixed (T* from = source, to = target[..cells.Length])
        {
            Gather(from, (uint)frames, cells, to, 1);
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void GatherWhole<TCell>(void* source, ReadOnlySpan<int> cells, void* target)
        where TCell : unmanaged => Gather((TCell*)source, 1, cells, (TCell*)target, 1);

    [MethodImpl(AggressiveInlining)]
    private static void Gather<T>(
        T* source, nuint sourceStride, ReadOnlySpan<int> indices, T* target, nuint targetStride)
        where T : unmanaged
    {
        fixed (int* first = indices)
        {
            uint* index = (uint*)first, end = index + indices.Length;
            for (; index + 4 <= end; index += 4, target += 4 * targetStride)
            {
                T a = source[index[0] * sourceStride], b = source[index[1] * sourceStride];
                T c = source[index[2] * sourceStride], d = source[index[3] * sourceStride];
                target[0] = a;
                target[targetStride] = b;
                target[2 * targetStride] = c;
                target[3 * targetStride] = d;
            }

            for (; index < end; index++, target += targetStride)
            {
                *target = source[*index * sourceStride];
            }
        }
    }
}
