namespace TurboCoupling.Tests;

/// <summary>One component decoder of an ensemble, for the plain versions of density evolution.</summary>
internal static class PlainTransfer
{
    /// <summary>The extrinsic erasure probability of an input, and how often a parity bit stays unknown.</summary>
    /// <param name="ensemble">The ensemble.</param>
    /// <param name="side">0 for the upper decoder, 1 for the lower.</param>
    /// <param name="p">The input's erasure probability.</param>
    /// <param name="epsilon">The channel's.</param>
    /// <param name="hidden">The share of the parity that no other block reveals.</param>
    public static (double Input, double Parity) Of(
        Ensemble ensemble, int side, double p, double epsilon, double hidden = 1)
    {
        RscCode code = side == 0 ? ensemble.UpperCode : ensemble.LowerCode;
        double punctured = 1 - ((1 - epsilon) * ensemble.Rho), q = punctured * hidden;
        TransferTable.For(code).Apply(new Span<double>(ref p), new Span<double>(ref q));
        return (p, punctured * q);
    }
}
