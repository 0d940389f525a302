using System.Numerics.Tensors;

namespace TurboCoupling;

/// <summary>Chooses the parity bits that a block of two trellises sends.</summary>
internal static class Puncturer
{
    /// <summary>
    /// The numbers of the bits that follow the information: a third of the tail bits, the upper parity, another third,
    /// the lower parity, and the last third. The tail bits are dealt out to the thirds in turn, which is the order of
    /// LTE, carried over to any memory.
    /// </summary>
    public static int[] SentParities(BlockShape shape, Ensemble ensemble, Rng rng)
    {
        Trellis upper = shape.Trellises[0], lower = shape.Trellises[1];
        bool isSerial = ensemble.Construction.IsSerial;
        int sent = CodeDraw.Round(2 * ensemble.Rho * upper.ParityCount);
        int[] Parities(Trellis trellis, string? mask, int count)
        {
            IEnumerable<int> steps = Enumerable.Range(0, trellis.ParityCount);
            int[] kept = mask is not null ? [.. steps.Where(step => mask[step % mask.Length] == '1')]
                : sent == 2 * upper.ParityCount ? [.. steps]
                : rng.Choose(count, 0, trellis.ParityCount);

            // This is Trellis.Parity for all of them at once.
            TensorPrimitives.Multiply(kept, trellis.Code.InputsPerStep, kept);
            TensorPrimitives.Add(kept, trellis.Parity(0), kept);
            return kept;
        }

        IEnumerable<int> Tails(int third) =>
            Enumerable.Range(upper.FirstTail, shape.OwnBits - upper.FirstTail).Where((_, i) => i % 3 == third);
        return
        [
            .. Tails(0),
            .. isSerial ? [] : Parities(upper, ensemble.Puncturing?.Upper, sent - (sent / 2)),
            .. Tails(1),
            .. Parities(lower, ensemble.Puncturing?.Lower, isSerial ? sent : sent / 2),
            .. Tails(2),
        ];
    }
}
