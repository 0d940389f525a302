using System.Numerics.Tensors;

namespace TurboCoupling;

/// <summary>
/// Removes the error floor. Of n data symbols, symbol i enters one XOR by i mod c and another by i mod (c + 1), where
/// c = ⌈√n⌉. No two symbols share both, so the few that a turbo decoder leaves erased can be solved one by one.
/// </summary>
internal readonly struct OuterParity(int dataSymbols)
{
    private readonly int _width = (int)Math.Ceiling(Math.Sqrt(dataSymbols));

    /// <summary>The number of parity symbols, which follow the data.</summary>
    public int Length => (2 * _width) + 1;

    /// <summary>The symbols of data and parity.</summary>
    public int Symbols => dataSymbols + Length;

    /// <summary>Fills in the parity symbols, which must be zero.</summary>
    public void Encode(Span<uint> symbols) => AddData(symbols, symbols.Slice(dataSymbols, Length));

    /// <summary>Solves what it can of the erased data symbols, which must be zero, and clears their flags.</summary>
    public void Repair(Span<uint> symbols, Span<bool> erased)
    {
        if (!erased[..dataSymbols].Contains(true))
        {
            return;
        }

        uint[] sums = Syndrome(symbols);

        // This is peeling: a check with one erased symbol gives that symbol, which may leave its other check with one.
        // Each check counts its erased data symbols and keeps the XOR of their indices, which is the index itself once
        // only one is left.
        int[] unknowns = new int[Length], indices = new int[Length];
        for (int i = 0; i < dataSymbols; i++)
        {
            if (erased[i])
            {
                Account(i, +1, 0, sums, unknowns, indices);
            }
        }

        var candidates = new Stack<int>(Enumerable.Range(0, Length));
        while (candidates.TryPop(out int check))
        {
            if (unknowns[check] == 1 && !erased[dataSymbols + check])
            {
                int i = indices[check];
                (symbols[i], erased[i]) = (sums[check], false);
                Account(i, -1, symbols[i], sums, unknowns, indices);
                candidates.Push(check < _width ? SecondCheck(i) : FirstCheck(i));
            }
        }
    }

    /// <summary>The checks that a symbol enters. A parity symbol has one; its second is <see cref="Length"/>.</summary>
    public (int First, int Second) Checks(int symbol) =>
        symbol < dataSymbols ? (FirstCheck(symbol), SecondCheck(symbol)) : (symbol - dataSymbols, Length);

    /// <summary>The sum of each check, which is zero where the symbols satisfy it.</summary>
    public uint[] Syndrome(ReadOnlySpan<uint> symbols)
    {
        uint[] sums = symbols.Slice(dataSymbols, Length).ToArray();
        AddData(symbols, sums);
        return sums;
    }

    private static void Fold(ReadOnlySpan<uint> data, Span<uint> sums)
    {
        for (int start = 0; start < data.Length; start += sums.Length)
        {
            int count = Math.Min(sums.Length, data.Length - start);
            TensorPrimitives.Xor(sums[..count], data.Slice(start, count), sums);
        }
    }

    private int FirstCheck(int symbol) => symbol % _width;

    private int SecondCheck(int symbol) => _width + (symbol % (_width + 1));

    private void AddData(ReadOnlySpan<uint> symbols, Span<uint> sums)
    {
        Fold(symbols[..dataSymbols], sums[.._width]);
        Fold(symbols[..dataSymbols], sums[_width..]);
    }

    private void Account(int symbol, int change, uint value, uint[] sums, int[] unknowns, int[] indices)
    {
        foreach (int check in (ReadOnlySpan<int>)[FirstCheck(symbol), SecondCheck(symbol)])
        {
            sums[check] ^= value;
            unknowns[check] += change;
            indices[check] ^= symbol;
        }
    }
}
