namespace TurboCoupling;

/// <summary>The limit on what a decoder allocates.</summary>
internal static class DecoderMemory
{
    private const long MaxBytes = 8L << 30;

    /// <summary>Returns the <paramref name="bytes"/> that so many blocks need, or refuses them.</summary>
    public static long Check(long bytes, int blocks) => bytes <= MaxBytes
        ? bytes
        : throw Require.OutOfRange(
            "window", $"{blocks} blocks at once need {bytes >> 20} MiB, over {MaxBytes >> 20}; use a window of fewer.");
}
