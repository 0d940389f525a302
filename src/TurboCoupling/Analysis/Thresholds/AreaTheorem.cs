using MathNet.Numerics.Integration;

namespace TurboCoupling;

/// <summary>Decides by the area theorem whether MAP decoding of an uncoupled turbo code succeeds.</summary>
/// <remarks>
/// The area under the EXIT curve from ε to 1 is the rate less the entropy that is left at ε, so the threshold is where
/// that entropy turns positive. It follows from the fixed point at ε alone: each decoder's entropy is the integral of
/// its transfer function, and the bits that both leave unknown are counted once too often.
/// </remarks>
internal sealed class AreaTheorem(Ensemble ensemble, Effort effort)
    : Trial(new TurboRecursion(ensemble), Limit(ensemble), effort)
{
    protected override bool Decodes(double epsilon, double margin)
    {
        if (Plateau(epsilon) is not double[] messages)
        {
            return true;
        }

        double both = messages[Recursion.Residual], lower = messages[TurboRecursion.Lower], upper = both / lower;
        double input = epsilon * ensemble.InformationShare, parity = Recursion.ParityErasure(epsilon);
        return Entropy(ensemble.UpperCode, input * lower, parity) + Entropy(ensemble.LowerCode, input * upper, parity)
            <= input * both;
    }

    private static double Limit(Ensemble ensemble) =>
        Stability.Limit(new TurboRecursion(ensemble), null, 1 - ensemble.Rate);

    private static double Entropy(RscCode code, double input, double parity)
    {
        var table = TransferTable.For(code);
        double Extrinsic(double p)
        {
            double q = parity;
            table.Apply(new Span<double>(ref p), new Span<double>(ref q));
            return p;
        }

        return GaussLegendreRule.Integrate(Extrinsic, 0, input, order: 128);
    }
}
