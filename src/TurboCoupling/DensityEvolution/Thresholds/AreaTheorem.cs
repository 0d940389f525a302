using MathNet.Numerics.Integration;

namespace TurboCoupling;

/// <summary>Decides by the area theorem, the paper's (26), whether MAP decoding of a turbo code succeeds.</summary>
/// <remarks>
/// The area under the EXIT curve from ε to 1 is the rate less the entropy that is left at ε, so the threshold is where
/// that entropy turns positive. The curve need not be traced, because the entropy follows from the fixed point at ε
/// alone. Each decoder contributes the integral of its transfer function, up to the erasure probability of its input.
/// Their sum counts the bits that both leave unknown twice, so those are taken off once.
/// </remarks>
internal sealed class AreaTheorem(Ensemble ensemble, TrialSettings settings)
    : Trial(Recursion.Of(ensemble), Limit(ensemble), settings)
{
    // The points of the Gauss-Legendre rule. They cost little beside finding the fixed point, so there are plenty.
    private const int QuadratureOrder = 128;

    private readonly TransferPair _decoders = ComponentTransfer.Of(ensemble, tolerance: 0);

    protected override bool Decodes(double epsilon, double margin)
    {
        if (Plateau(epsilon) is not double[] messages)
        {
            return true;
        }

        double both = messages[Recursion.Residual], lower = messages[PartialRecursion.Lower], upper = both / lower;
        double input = epsilon * ensemble.InformationShare;
        return Entropy(_decoders.Upper, input * lower, epsilon) + Entropy(_decoders.Lower, input * upper, epsilon)
            <= input * both;
    }

    private static double Limit(Ensemble ensemble) => Recursion.Of(ensemble).StabilityLimit(null, 1 - ensemble.Rate);

    private static double Entropy(ComponentTransfer decoder, double input, double epsilon)
    {
        double Extrinsic(double p)
        {
            decoder.Apply(new Span<double>(ref p), epsilon);
            return p;
        }

        return GaussLegendreRule.Integrate(Extrinsic, 0, input, QuadratureOrder);
    }
}
