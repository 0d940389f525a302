using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>Density evolution of an <see cref="Ensemble"/>: PIC, PPC or uncoupled.</summary>
/// <param name="ensemble">The ensemble.</param>
/// <param name="chainLength">Where the padding of <see cref="EndPadding"/> lies; null for none.</param>
internal sealed class TurboRecursion(Ensemble ensemble, int? chainLength = null)
    : Recursion(ensemble.Scheme == Scheme.Ppc ? 3 : 2, ensemble.Memory, ensemble.Rho)
{
    /// <summary>The lower decoder's extrinsic message on the input. Times the upper one, it is the residual.</summary>
    public const int Lower = 1;

    // PPC only: the extrinsic message on the parity bits that go to later blocks.
    private const int CoupledParity = 2;

    private readonly TransferTable _upper = TransferTable.For(ensemble.UpperCode);
    private readonly TransferTable _lower = TransferTable.For(ensemble.LowerCode);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Iterate(Profile profile, double epsilon)
    {
        // What the channel and the neighbours leave erased of a block's input, and of each decoder's parity.
        Span<double> input = Scratch(0, profile), upperParity = Scratch(1, profile), lowerParity = Scratch(2, profile);
        Couple(profile, epsilon, input, upperParity, lowerParity);

        Span<double> upper = profile[Residual], lower = profile[Lower];
        Multiply(input, lower, upper);
        _upper.Apply(upper, upperParity);
        Multiply(input, upper, lower);
        _lower.Apply(lower, lowerParity);
        Multiply(upper, lower, profile[Residual]);
        if (ensemble.Scheme == Scheme.Ppc)
        {
            Span<double> coupled = profile[CoupledParity];
            double split = ensemble.Split;
            for (int t = 0; t < coupled.Length; t++)
            {
                coupled[t] = (split * upperParity[t]) + ((1 - split) * lowerParity[t]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Couple(
        Profile profile, double epsilon, Span<double> input, Span<double> upperParity, Span<double> lowerParity)
    {
        bool ppc = ensemble.Scheme == Scheme.Ppc;
        double lambda = ensemble.Lambda, information = ensemble.InformationShare, parity = ParityErasure(epsilon);

        // The shares that later blocks help with, and the erasure probability of the bits from earlier blocks.
        double ofInput = ppc ? 0 : lambda;
        double ofUpper = ppc ? lambda * ensemble.Split : 0, ofLower = ppc ? lambda - ofUpper : 0;
        double inherited = lambda * (ppc ? parity : epsilon);

        Span<double> earlier = input, later = upperParity;
        profile.Average(ppc ? CoupledParity : Residual, -Memory, -1, earlier);
        profile.Average(Residual, 1, Memory, later);
        for (int t = 0; t < input.Length; t++)
        {
            double help = 1 - later[t];
            input[t] = (epsilon * (information - (ofInput * help))) + (inherited * earlier[t]);
            upperParity[t] = parity * (1 - (ofUpper * help));
            lowerParity[t] = parity * (1 - (ofLower * help));
        }

        if (chainLength is int length)
        {
            int last = length - 1 - profile.First;
            for (int t = Math.Max(0, last + 1 - Memory); t < input.Length; t++)
            {
                input[t] -= epsilon * EndPadding.Zeros(ensemble, last - t, lambda / Memory, information);
            }
        }
    }
}
