namespace TurboCoupling;

/// <summary>The size of a <see cref="BlockRing{T}"/>, which is needed before its type of values is chosen.</summary>
internal static class BlockRing
{
    /// <summary>The blocks that a <see cref="BlockRing{T}"/> has room for.</summary>
    public static long Capacity(Layout layout, int window)
    {
        // Spare room makes moves rare enough that they cost a long window no more than a short one.
        long held = (long)layout.Graph.Memory + window;
        return Math.Min(held + Math.Max(3, held / 8), (long)layout.Graph.Memory + layout.BlockCount);
    }
}

/// <summary>
/// The totals of a window's blocks and of the m before them, one block after another. When the room runs out they move
/// back to its start, so that an earlier block is always the same distance away. Not thread-safe.
/// </summary>
internal sealed unsafe class BlockRing<T>(Layout layout, int window)
    where T : unmanaged
{
    private readonly int _memory = layout.Graph.Memory, _capacity = (int)BlockRing.Capacity(layout, window);
    private ArraySegment<T> _values;
    private int _length;

    // The block at the start of the room. Those before block 0 hold the zeros that the chain's start inherits.
    private int _first;

    public Span<T> this[int block] => _values.AsSpan((block - _first) * _length, _length);

    public T* Pointer(int block) => SoftRows.Pointer(_values) + ((block - _first) * _length);

    /// <summary>Sets the values in a block, before a frame begins.</summary>
    public void Resize(int length) => SoftRows.Reserve(ref _values, _capacity * (_length = length));

    /// <summary>Makes room for block 0 or the next one, and clears it.</summary>
    public Span<T> Open(int block, T beforeStart)
    {
        if (block == 0)
        {
            _first = -_memory;
            _values.AsSpan(0, _memory * _length).Fill(beforeStart);
        }
        else if (block - _first == _capacity)
        {
            int kept = _memory + window - 1;
            _values.AsSpan((_capacity - kept) * _length, kept * _length).CopyTo(_values);
            _first = block - kept;
        }

        this[block].Clear();
        return this[block];
    }
}
