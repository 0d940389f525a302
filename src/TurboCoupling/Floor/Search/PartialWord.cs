using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>The bits that an <see cref="EventSearch"/> has gathered, and all their positions, as two stacks.</summary>
internal sealed class PartialWord(Wiring wiring)
{
    /// <summary>The most positions, chosen so that a set of them is one <see cref="ulong"/>.</summary>
    public const int MaxPositions = 64;

    public const int MaxWeight = 512;

    private readonly long[] _bits = new long[MaxWeight + MaxPositions];
    private readonly Position[] _positions = new Position[MaxPositions];

    // For each number within a block, in how many blocks that bit belongs to the word. It is nearly always none, and
    // Contains then needs no search.
    private readonly byte[] _uses = new byte[wiring.OwnBits];

    public int BitCount { get; private set; }

    public int PositionCount { get; private set; }

    public ReadOnlySpan<long> Bits => _bits.AsSpan(0, BitCount);

    /// <summary>Those within the chain.</summary>
    public ReadOnlySpan<Position> Positions => _positions.AsSpan(0, PositionCount);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Contains(int block, int number) => _uses[number] != 0 && Bits.Contains(ChainBit.Of(block, number));

    /// <summary>Adds a bit that is no member yet, unless there is no room.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryAdd(int block, int number)
    {
        ReadOnlySpan<Position> positions = wiring.Positions(number);
        if (BitCount == _bits.Length || PositionCount + positions.Length > MaxPositions)
        {
            return false;
        }

        _bits[BitCount++] = ChainBit.Of(block, number);
        _uses[number]++;
        foreach (ref readonly Position position in positions)
        {
            if (block + position.Block < wiring.BlockCount)
            {
                _positions[PositionCount++] = position.Later(block);
            }
        }

        return true;
    }

    /// <summary>Goes back to earlier counts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Truncate(int bits, int positions)
    {
        for (int i = bits; i < BitCount; i++)
        {
            _uses[ChainBit.Number(_bits[i])]--;
        }

        (BitCount, PositionCount) = (bits, positions);
    }

    /// <summary>A hash that does not depend on the order in which the bits came.</summary>
    public long Fingerprint()
    {
        long sum = 0;
        foreach (long bit in Bits)
        {
            sum += Rng.Derive(bit, 0);
        }

        return sum;
    }
}
