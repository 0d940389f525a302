using System.Diagnostics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TurboCoupling;

/// <summary>
/// Moves values to and from the cells of a <see cref="LaneShape"/>. That is a third of a decoder's time, so it is
/// unrolled, and only debug builds check the indices, which come from a <see cref="CellMap"/>.
/// </summary>
internal static unsafe class Cells
{
    /// <summary>Cell i of the target becomes cell <c>cells[i]</c> of the source.</summary>
    public static void Gather<T>(ReadOnlySpan<T> source, ReadOnlySpan<int> cells, Span<T> target, int frames)
        where T : unmanaged
    {
        AssertWithin(cells, source.Length / frames);
        fixed (T* from = source, to = target[..(cells.Length * frames)])
        {
            MoveWhole<Gathering>(from, cells, to, frames * sizeof(T));
        }
    }

    /// <summary>Cell <c>cells[i]</c> of the target becomes cell i of the source.</summary>
    public static void Scatter<T>(ReadOnlySpan<T> source, ReadOnlySpan<int> cells, Span<T> target, int frames)
        where T : unmanaged
    {
        AssertWithin(cells, target.Length / frames);
        fixed (T* from = source[..(cells.Length * frames)], to = target)
        {
            MoveWhole<Scattering>(from, cells, to, frames * sizeof(T));
        }
    }

    /// <summary>The first value of cell i becomes <c>source[i]</c>.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void WriteFrame<T>(ReadOnlySpan<T> source, Span<T> target, int frames)
        where T : unmanaged
    {
        fixed (T* first = source, cells = target[..Math.Max(0, ((source.Length - 1) * frames) + 1)])
        {
            T* from = first, end = first + source.Length, to = cells;
            for (nint stride = frames; from + 4 <= end; from += 4, to += 4 * stride)
            {
                to[0] = from[0];
                to[stride] = from[1];
                to[2 * stride] = from[2];
                to[3 * stride] = from[3];
            }

            for (; from < end; from++, to += frames)
            {
                *to = *from;
            }
        }
    }

    /// <summary><c>target[i]</c> becomes the first value of cell <c>cells[i]</c>.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void ReadFrame<T>(ReadOnlySpan<T> source, ReadOnlySpan<int> cells, Span<T> target, int frames)
        where T : unmanaged
    {
        AssertWithin(cells, (source.Length + frames - 1) / frames);
        fixed (T* from = source, to = target[..cells.Length])
        {
            Gathering.Move(from, cells, to, (uint)frames);
        }
    }

    public static void Fill<T>(Span<T> target, ReadOnlySpan<int> cells, T value, int frames)
    {
        if (frames == 1)
        {
            Permute.Fill(target, cells, value);
            return;
        }

        foreach (int cell in cells)
        {
            target.Slice(cell * frames, frames).Fill(value);
        }
    }

    [Conditional("DEBUG")]
    private static void AssertWithin(ReadOnlySpan<int> cells, int count) => Debug.Assert(
        cells.IsEmpty || (TensorPrimitives.Min(cells) >= 0 && TensorPrimitives.Max(cells) < count),
        "A cell lies outside its block.");

    private static void MoveWhole<TMove>(void* source, ReadOnlySpan<int> cells, void* target, int bytes)
        where TMove : struct, IMove
    {
        switch (bytes)
        {
            case 2: MoveWhole<TMove, ushort>(source, cells, target); break;
            case 4: MoveWhole<TMove, uint>(source, cells, target); break;
            case 8: MoveWhole<TMove, ulong>(source, cells, target); break;
            case 16: MoveWhole<TMove, Vector128<byte>>(source, cells, target); break;
            case 32: MoveWhole<TMove, Vector256<byte>>(source, cells, target); break;
            case 64: MoveWhole<TMove, Vector512<byte>>(source, cells, target); break;
            default: throw new UnreachableException();
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void MoveWhole<TMove, TCell>(void* source, ReadOnlySpan<int> cells, void* target)
        where TMove : struct, IMove
        where TCell : unmanaged => TMove.Move((TCell*)source, cells, (TCell*)target, 1);

    private interface IMove
    {
        /// <summary>Moves between consecutive values and those at the indices times the stride.</summary>
        static abstract void Move<T>(T* source, ReadOnlySpan<int> indices, T* target, nuint stride)
            where T : unmanaged;
    }

    private readonly struct Gathering : IMove
    {
        [MethodImpl(AggressiveInlining)]
        public static void Move<T>(T* source, ReadOnlySpan<int> indices, T* target, nuint stride)
            where T : unmanaged
        {
            fixed (int* first = indices)
            {
                uint* index = (uint*)first, end = index + indices.Length;
                for (; index + 4 <= end; index += 4, target += 4)
                {
                    T a = source[index[0] * stride], b = source[index[1] * stride];
                    T c = source[index[2] * stride], d = source[index[3] * stride];
                    target[0] = a;
                    target[1] = b;
                    target[2] = c;
                    target[3] = d;
                }

                for (; index < end; index++, target++)
                {
                    *target = source[*index * stride];
                }
            }
        }
    }

    private readonly struct Scattering : IMove
    {
        [MethodImpl(AggressiveInlining)]
        public static void Move<T>(T* source, ReadOnlySpan<int> indices, T* target, nuint stride)
            where T : unmanaged
        {
            fixed (int* first = indices)
            {
                uint* index = (uint*)first, end = index + indices.Length;
                for (; index + 4 <= end; index += 4, source += 4)
                {
                    nuint a = index[0] * stride, b = index[1] * stride, c = index[2] * stride, d = index[3] * stride;
                    target[a] = source[0];
                    target[b] = source[1];
                    target[c] = source[2];
                    target[d] = source[3];
                }

                for (; index < end; index++, source++)
                {
                    target[*index * stride] = *source;
                }
            }
        }
    }
}
