namespace TurboCoupling;

/// <summary>Chooses the checks that a block of two trellises sends.</summary>
internal static class Puncturer
{
    /// <summary>
    /// The upper and the lower parity, each after a third of the tail bits and the last third at the end. Dealing the
    /// tail bits out in turn is the order of LTE, carried over to any memory.
    /// </summary>
    public static int[] SentChecks(BlockShape shape, Ensemble ensemble, Rng rng)
    {
        Trellis upper = shape.Trellises[0], lower = shape.Trellises[1];
        int sent = CodeDraw.Round(2 * ensemble.Rho * upper.Length);
        int[] Parities(Trellis trellis, string? mask, int count) =>
            mask is not null ? [.. Enumerable.Range(trellis.FirstParity, trellis.Length).Where(Keeps(mask, trellis))]
            : sent == 2 * trellis.Length ? [.. Enumerable.Range(trellis.FirstParity, trellis.Length)]
            : rng.Choose(count, trellis.FirstParity, trellis.Length);
        IEnumerable<int> Tails(int third) =>
            Enumerable.Range(upper.FirstTail, shape.OwnBits - upper.FirstTail).Where((_, i) => i % 3 == third);
        return
        [
            .. Tails(0),
            .. Parities(upper, ensemble.Puncturing?.Upper, sent - (sent / 2)),
            .. Tails(1),
            .. Parities(lower, ensemble.Puncturing?.Lower, sent / 2),
            .. Tails(2),
        ];
    }

    private static Func<int, bool> Keeps(string mask, Trellis trellis) =>
        parity => mask[(parity - trellis.FirstParity) % mask.Length] == '1';
}
