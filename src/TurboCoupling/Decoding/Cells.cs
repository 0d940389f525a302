using System.Diagnostics;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TurboCoupling;

/// <summary>
/// Moves values to and from cells, each of which holds a value for every frame. Unless a code is lifted that is much
/// of a decoder's time, so it is unrolled, and only debug builds check the indices.
/// </summary>
internal static unsafe class Cells
{
    /// <summary>Cell i of the target becomes cell <c>cells[i]</c> of the source.</summary>
    public static void Gather<T>(ReadOnlySpan<T> source, ReadOnlySpan<int> cells, Span<T> target, int frames)
        where T : unmanaged
    {
        AssertWithin(cells, source.Length / frames);
        fixed (T* from = source)
        {
            Gather(from, cells, target, frames);
        }
    }

    /// <summary>Cell <c>cells[i]</c> of the target becomes cell i of the source.</summary>
    public static void Scatter<T>(ReadOnlySpan<T> source, ReadOnlySpan<int> cells, Span<T> target, int frames)
        where T : unmanaged
    {
        AssertWithin(cells, target.Length / frames);
        fixed (T* to = target)
        {
            Scatter(source, cells, to, frames);
        }
    }

    /// <summary>Gathers cells that may lie before <paramref name="source"/> too.</summary>
    public static void Gather<T>(T* source, ReadOnlySpan<int> cells, Span<T> target, int frames)
        where T : unmanaged
    {
        fixed (T* to = target[..(cells.Length * frames)])
        {
            MoveWhole<Gathering>(to, cells, source, frames * sizeof(T));
        }
    }

    /// <summary>Scatters to cells that may lie before <paramref name="target"/> too.</summary>
    public static void Scatter<T>(ReadOnlySpan<T> source, ReadOnlySpan<int> cells, T* target, int frames)
        where T : unmanaged
    {
        fixed (T* from = source[..(cells.Length * frames)])
        {
            MoveWhole<Scattering>(from, cells, target, frames * sizeof(T));
        }
    }

    /// <summary>Adds cell i of the source to cell <c>cells[i]</c> of the target, which may be named twice.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Add<T>(ReadOnlySpan<T> source, ReadOnlySpan<int> cells, T* target, int frames)
        where T : unmanaged, IBinaryInteger<T>
    {
        fixed (T* first = source[..(cells.Length * frames)])
        {
            T* from = first;
            foreach (nint cell in cells)
            {
                T* to = target + (cell * frames), end = to + frames;
                for (; to + Vector128<T>.Count <= end; to += Vector128<T>.Count, from += Vector128<T>.Count)
                {
                    (Vector128.Load(to) + Vector128.Load(from)).Store(to);
                }

                for (; to < end; to++, from++)
                {
                    *to += *from;
                }
            }
        }
    }

    /// <summary>A frame's value in cell i becomes <c>source[i]</c>. The frames must come in order.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void WriteFrame<T>(ReadOnlySpan<T> source, Span<T> target, int frame, int frames)
        where T : unmanaged
    {
        fixed (T* first = source, cells = target[..(source.Length * frames)])
        {
            T* from = first, end = first + source.Length, to = cells;
            for (; HasWordCells<T>(frames) && from + Vector<ushort>.Count <= end; from += Vector<ushort>.Count)
            {
                Vector.Widen(Vector.Load((ushort*)from), out Vector<uint> low, out Vector<uint> high);
                Insert(Vector.WidenLower(low), frame, (Vector<ulong>*)to);
                Insert(Vector.WidenUpper(low), frame, (Vector<ulong>*)to + 1);
                Insert(Vector.WidenLower(high), frame, (Vector<ulong>*)to + 2);
                Insert(Vector.WidenUpper(high), frame, (Vector<ulong>*)to + 3);
                to += Vector<ushort>.Count * frames;
            }

            to += frame;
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

    /// <summary><c>target[i]</c> becomes a frame's value in cell i.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void ReadFrame<T>(ReadOnlySpan<T> source, Span<T> target, int frame, int frames)
        where T : unmanaged
    {
        fixed (T* cells = source[..(target.Length * frames)], first = target)
        {
            T* from = cells, to = first, end = first + target.Length;
            for (; HasWordCells<T>(frames) && to + Vector<ushort>.Count <= end; to += Vector<ushort>.Count)
            {
                var words = (Vector<ulong>*)from;
                int shift = 16 * frame;
                Vector<uint> low = Vector.Narrow(words[0] >> shift, words[1] >> shift);
                Vector.Narrow(low, Vector.Narrow(words[2] >> shift, words[3] >> shift)).Store((ushort*)to);
                from += Vector<ushort>.Count * frames;
            }

            for (from += frame; to < end; to++, from += frames)
            {
                *to = *from;
            }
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

    // Four frames of 16 bits make a 64-bit word, so vectors can shift a frame in and out.
    [MethodImpl(AggressiveInlining)]
    private static bool HasWordCells<T>(int frames)
        where T : unmanaged => Vector.IsHardwareAccelerated && sizeof(T) == sizeof(ushort) && frames == 4;

    [MethodImpl(AggressiveInlining)]
    private static void Insert(Vector<ulong> values, int frame, Vector<ulong>* cells) =>
        *cells = frame == 0 ? values : *cells | (values << (16 * frame));

    [Conditional("DEBUG")]
    private static void AssertWithin(ReadOnlySpan<int> cells, int count) => Debug.Assert(
        cells.IsEmpty || (TensorPrimitives.Min(cells) >= 0 && TensorPrimitives.Max(cells) < count),
        "A cell lies outside its block.");

    private static void MoveWhole<TMove>(void* consecutive, ReadOnlySpan<int> cells, void* indexed, int bytes)
        where TMove : struct, IMove
    {
        switch (bytes)
        {
            case 0: break;
            case 2: MoveWhole<TMove, ushort>(consecutive, cells, indexed); break;
            case 4: MoveWhole<TMove, uint>(consecutive, cells, indexed); break;
            case 8: MoveWhole<TMove, ulong>(consecutive, cells, indexed); break;
            case 16: MoveWhole<TMove, Vector128<byte>>(consecutive, cells, indexed); break;
            case 32: MoveWhole<TMove, Vector256<byte>>(consecutive, cells, indexed); break;
            case 64: MoveWhole<TMove, Vector512<byte>>(consecutive, cells, indexed); break;
            default: throw new UnreachableException();
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void MoveWhole<TMove, TCell>(void* consecutive, ReadOnlySpan<int> cells, void* indexed)
        where TMove : struct, IMove
        where TCell : unmanaged
    {
        TCell* next = (TCell*)consecutive, all = (TCell*)indexed;
        fixed (int* first = cells)
        {
            int* index = first;
            for (int* end = first + (cells.Length & ~7); index < end; index += 8, next += 8)
            {
                TMove.Move(next, 0, all, index);
                TMove.Move(next, 1, all, index);
                TMove.Move(next, 2, all, index);
                TMove.Move(next, 3, all, index);
                TMove.Move(next, 4, all, index);
                TMove.Move(next, 5, all, index);
                TMove.Move(next, 6, all, index);
                TMove.Move(next, 7, all, index);
            }

            for (int at = 0; at < (cells.Length & 7); at++)
            {
                TMove.Move(next, at, all, index);
            }
        }
    }

    private interface IMove
    {
        /// <summary>Moves between the consecutive value <paramref name="at"/> and the one at an index.</summary>
        static abstract void Move<T>(T* consecutive, nint at, T* indexed, int* indices)
            where T : unmanaged;
    }

    private readonly struct Gathering : IMove
    {
        [MethodImpl(AggressiveInlining)]
        public static void Move<T>(T* consecutive, nint at, T* indexed, int* indices)
            where T : unmanaged => consecutive[at] = indexed[indices[at]];
    }

    private readonly struct Scattering : IMove
    {
        [MethodImpl(AggressiveInlining)]
        public static void Move<T>(T* consecutive, nint at, T* indexed, int* indices)
            where T : unmanaged => indexed[indices[at]] = consecutive[at];
    }
}
