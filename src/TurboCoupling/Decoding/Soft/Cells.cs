using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>Moves the cells of a <see cref="LaneShape"/>, or one frame's values in them.</summary>
internal static class Cells
{
    /// <summary>Cell i of the target becomes cell <c>cells[i]</c> of the source.</summary>
    public static void Gather<T>(ReadOnlySpan<T> source, ReadOnlySpan<int> cells, Span<T> target, int frames)
        where T : unmanaged
    {
        switch (frames * Unsafe.SizeOf<T>())
        {
            case 2: GatherAs<T, ushort>(source, cells, target); break;
            case 4: GatherAs<T, uint>(source, cells, target); break;
            case 8: GatherAs<T, ulong>(source, cells, target); break;
            case 16: GatherAs<T, Vector128<byte>>(source, cells, target); break;
            case 32: GatherAs<T, Vector256<byte>>(source, cells, target); break;
            case 64: GatherAs<T, Vector512<byte>>(source, cells, target); break;
            default: throw new UnreachableException();
        }
    }

    /// <summary>target[i] = source[cells[i] · frames].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void GatherFrame<T>(ReadOnlySpan<T> source, ReadOnlySpan<int> cells, Span<T> target, int frames)
    {
        target = target[..cells.Length];
        for (int i = 0; i < cells.Length; i++)
        {
            target[i] = source[cells[i] * frames];
        }
    }

    /// <summary>target[cells[i] · frames] = source[i].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ScatterFrame<T>(ReadOnlySpan<T> source, ReadOnlySpan<int> cells, Span<T> target, int frames)
    {
        source = source[..cells.Length];
        for (int i = 0; i < cells.Length; i++)
        {
            target[cells[i] * frames] = source[i];
        }
    }

    /// <summary>Cell <c>cells[i]</c> of the target becomes cell i of the source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void GatherAs<T, TCell>(ReadOnlySpan<T> source, ReadOnlySpan<int> cells, Span<T> target)
        where T : unmanaged
        where TCell : unmanaged =>
        Permute.Gather(MemoryMarshal.Cast<T, TCell>(source), cells, MemoryMarshal.Cast<T, TCell>(target));
}
