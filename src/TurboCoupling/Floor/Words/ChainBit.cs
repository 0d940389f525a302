namespace TurboCoupling;

/// <summary>Names a bit of a chain by one number, which orders bits by their block and then within it.</summary>
internal static class ChainBit
{
    /// <summary>Also the amount that moves any bit by so many blocks, if <paramref name="number"/> is 0.</summary>
    public static long Of(int block, int number) => ((long)block << 32) + number;

    public static int Block(long bit) => (int)(bit >> 32);

    /// <summary>The bit's number among its block's own; see <see cref="BlockShape"/>.</summary>
    public static int Number(long bit) => (int)bit;
}
