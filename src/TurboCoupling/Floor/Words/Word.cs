using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>
/// A stopping set: bits that the erasure decoder loses together if those of them that are sent are erased. Every
/// codeword is one. Words are equal if their sent bits are, and are ordered by weight.
/// </summary>
/// <remarks>
/// All blocks are wired alike, so a word that is moved along the chain by whole blocks is a word again. One object
/// stands for all these <em>translates</em>.
/// </remarks>
internal sealed class Word : IEquatable<Word>, IComparable<Word>
{
    /// <param name="wiring">The code.</param>
    /// <param name="bits">The <see cref="ChainBit"/>s of one translate, with the unsent ones that are shared.</param>
    public Word(Wiring wiring, ReadOnlySpan<long> bits)
    {
        // The room is how many blocks the word can move on before a bit becomes padding or a position leaves the chain.
        int first = int.MaxValue, room = int.MaxValue, weight = 0;
        foreach (long bit in bits)
        {
            (int block, int number) = (ChainBit.Block(bit), ChainBit.Number(bit));
            first = Math.Min(first, block);
            room = Math.Min(room, wiring.LastBlock(number) - block);
            weight += wiring.IsSent(number) ? 1 : 0;
            InformationWeight += number < wiring.Information ? 1 : 0;
            foreach (Position position in wiring.Positions(number))
            {
                room = Math.Min(room, wiring.BlockCount - 1 - block - position.Block);
            }
        }

        IsAtEnd = room < 0;
        (FirstBlock, Translates) = IsAtEnd ? (first, 1) : (0, first + room + 1);
        Bits = new long[weight];
        foreach (long bit in bits)
        {
            if (wiring.IsSent(ChainBit.Number(bit)))
            {
                Bits[--weight] = bit - ChainBit.Of(first, 0);
            }
        }

        Array.Sort(Bits);
    }

    /// <summary>The sent bits, ascending, with blocks counted from the word's first.</summary>
    public long[] Bits { get; }

    public int Weight => Bits.Length;

    public int InformationWeight { get; }

    /// <summary>Whether it is a word only because no block reads some of its bits; it has no translates then.</summary>
    public bool IsAtEnd { get; }

    /// <summary>The block in which the first translate starts.</summary>
    public int FirstBlock { get; }

    /// <summary>How many consecutive blocks the word can start in.</summary>
    public int Translates { get; }

    /// <summary>
    /// The number of words that this one stands for in an estimate, itself included. It is above 1 where the search
    /// finds only a sample of its kind, and 0 where other words already account for it.
    /// </summary>
    public double Represents { get; set; } = 1;

    /// <summary>The information bits of the translate that starts in a block.</summary>
    public long[] InformationBits(Wiring wiring, int start) =>
        [.. Bits.Where(bit => ChainBit.Number(bit) < wiring.Information).Select(bit => bit + ChainBit.Of(start, 0))];

    public int CompareTo(Word? other) =>
        Weight != other!.Weight ? Weight - other.Weight
        : FirstBlock != other.FirstBlock ? FirstBlock - other.FirstBlock
        : Bits.AsSpan().SequenceCompareTo(other.Bits);

    public bool Equals(Word? other) => other is not null && CompareTo(other) == 0;

    public override bool Equals(object? obj) => Equals(obj as Word);

    public override int GetHashCode()
    {
        var hash = new HashCode();
        hash.Add(FirstBlock);
        hash.AddBytes(MemoryMarshal.AsBytes(Bits.AsSpan()));
        return hash.ToHashCode();
    }
}
