namespace TurboCoupling;

/// <summary>Names a bit of a chain by one number, which orders bits by their block and then within it.</summary>
internal static class ChainBit
{
    /// <summary>The name of a bit. Adding <c>Of(n, 0)</c> to a name moves that bit on by n blocks.</summary>
    public static long Of(int block, int number) => ((long)block << 32) + number;

    public static int Block(long bit) => (int)(bit >> 32);

    /// <summary>The bit's number among its block's own; see <see cref="BlockShape"/>.</summary>
    public static int Number(long bit) => (int)bit;
}
