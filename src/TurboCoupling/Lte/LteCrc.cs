using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>A 24-bit CRC of 3GPP TS 36.212, section 5.1.1. Immutable.</summary>
/// <remarks>Its register starts at zero and is not inverted, so a word of zeros passes.</remarks>
public sealed class LteCrc
{
    /// <summary>The number of parity bits.</summary>
    public const int Length = 24;

    // The register is held in the top 24 bits of a word, so that a shift to the left drops the bits that leave it.
    private const int Spare = 32 - Length;

    // Bit i of a generator polynomial is its coefficient of Dⁱ, and D²⁴ is left out. This is shifted like the register.
    private readonly uint _polynomial;

    // For each top byte of the register, what eight shifts make of it. A CRC is linear, so with this table the register
    // can take in eight bits at a time.
    private readonly uint[] _afterEightSteps = new uint[256];

    private LteCrc(uint polynomial)
    {
        _polynomial = polynomial << Spare;
        for (uint top = 0; top < 256; top++)
        {
            _afterEightSteps[top] = Shift(top << 24, new byte[8]);
        }
    }

    /// <summary>CRC24A, which ends a transport block.</summary>
    public static LteCrc A { get; } = new(0x864CFB);

    /// <summary>CRC24B, which ends each code block if there are several.</summary>
    public static LteCrc B { get; } = new(0x800063);

    /// <summary>Computes the parity. Bits that end in their own parity give 0.</summary>
    /// <param name="bits">Bits, one to a byte.</param>
    /// <returns>The parity, with the first bit to be sent as bit 23.</returns>
    /// <exception cref="ArgumentException">A value is not 0 or 1.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Compute(ReadOnlySpan<byte> bits)
    {
        Bit.RequireBits(bits);
        uint register = 0;
        for (; bits.Length >= 8; bits = bits[8..])
        {
            register = (register << 8) ^ _afterEightSteps[(register >> 24) ^ PackedBits.PackEight(bits)];
        }

        return (int)(Shift(register, bits) >> Spare);
    }

    /// <summary>Overwrites the last 24 bits of a block with the parity of those before them.</summary>
    /// <param name="block">Bits, one to a byte, and room for the parity.</param>
    /// <exception cref="ArgumentException">There is no room, or a value is not 0 or 1.</exception>
    public void Attach(Span<byte> block)
    {
        Require.Room(block.Length, Length, nameof(block));
        int parity = Compute(block[..^Length]);
        for (int i = 1; i <= Length; i++, parity >>= 1)
        {
            block[^i] = (byte)(parity & 1);
        }
    }

    private uint Shift(uint register, ReadOnlySpan<byte> bits)
    {
        foreach (byte bit in bits)
        {
            register = (register << 1) ^ (((register >> 31) ^ bit) * _polynomial);
        }

        return register;
    }
}
