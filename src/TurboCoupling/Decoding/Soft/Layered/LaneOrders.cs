using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>
/// Finds how a vector can read its part of a row with one load and one shuffle, and keeps the shuffles that it needs.
/// A row is swept as <em>columns</em> of one vector each. Not thread-safe.
/// </summary>
internal sealed class LaneOrders<T>
    where T : unmanaged, IBinaryInteger<T>
{
    /// <summary>The place of the order that changes nothing.</summary>
    public const int Identity = 0;

    private readonly int _width, _frames;
    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> _places =
        new Dictionary<string, int>().GetAlternateLookup<ReadOnlySpan<char>>();

    private readonly List<T> _orders = [];

    // The order of a vector's cells, as characters, which makes it a key.
    private readonly char[] _key;

    /// <param name="width">The lanes of a vector.</param>
    /// <param name="frames">The lanes of a cell.</param>
    public LaneOrders(int width, int frames)
    {
        (_width, _frames) = (width, frames);
        _key = [.. Enumerable.Range(0, Math.Max(1, width / frames)).Select(cell => (char)cell)];
        Add();
    }

    /// <summary>Each order as a vector, followed by its inverse.</summary>
    public ReadOnlySpan<T> Vectors => CollectionsMarshal.AsSpan(_orders);

    /// <summary>Whether the cells that a column reads fill one vector in memory.</summary>
    /// <param name="cells">The distinct cells that a whole row reads.</param>
    /// <param name="column">The column.</param>
    /// <param name="offset">Where that vector starts, in values.</param>
    /// <param name="order">Where its shuffle starts among the <see cref="Vectors"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool TryFind(ReadOnlySpan<int> cells, int column, out int offset, out int order)
    {
        (int firstCell, int firstFrame) = Math.DivRem(column * _width, _frames);
        cells = cells.Slice(firstCell, _key.Length);
        int start = cells[0] & -cells.Length, moved = 0;
        (offset, order) = ((start * _frames) + firstFrame, Identity);
        for (int i = 0; i < cells.Length; i++)
        {
            if ((uint)(cells[i] - start) >= cells.Length)
            {
                return false;
            }

            _key[i] = (char)(cells[i] - start);
            moved |= _key[i] ^ i;
        }

        order = moved == 0 ? Identity : _places.TryGetValue(_key, out int place) ? place : Add();
        return true;
    }

    private int Add()
    {
        int place = _places[_key] = _orders.Count, lanesPerCell = _width / _key.Length;
        CollectionsMarshal.SetCount(_orders, place + (2 * _width));
        for (int lane = 0; lane < _width; lane++)
        {
            int source = (_key[lane / lanesPerCell] * lanesPerCell) + (lane % lanesPerCell);
            _orders[place + lane] = T.CreateTruncating(source);
            _orders[place + _width + source] = T.CreateTruncating(lane);
        }

        return place;
    }
}
