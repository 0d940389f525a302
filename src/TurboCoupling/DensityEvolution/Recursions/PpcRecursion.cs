using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// Density evolution of PPC: the paper's (35) to (38), punctured as in (28) and (29), into (18), (19), (22) and (23).
/// </summary>
internal sealed class PpcRecursion(Ensemble ensemble, TransferPair decoders, int? chainLength)
    : PartialRecursion(ensemble, decoders, chainLength, messages: 3)
{
    // The message on the parity bits that go to later blocks.
    private const int CoupledParity = 2;

    public override bool CouplesParity => true;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Iterate(Profile profile, double epsilon)
    {
        // What is left erased of a block's input, and the share of each decoder's parity that later blocks reveal.
        Span<double> input = Scratch(0, profile), upperParity = Scratch(1, profile), lowerParity = Scratch(2, profile);
        double lambda = Ensemble.Lambda, split = Ensemble.Split, ofUpper = lambda * split, ofLower = lambda - ofUpper;
        double own = epsilon * Ensemble.InformationShare, inherited = lambda * Decoders.Upper.ParityUnit(epsilon);
        profile.Average(CoupledParity, -Memory, -1, input);
        profile.Average(Residual, 1, Memory, upperParity);
        for (int t = 0; t < input.Length; t++)
        {
            double help = 1 - upperParity[t];
            input[t] = own + (inherited * input[t]);
            upperParity[t] = ofUpper * help;
            lowerParity[t] = ofLower * help;
        }

        Pad(profile, epsilon, input);
        Span<double> upper = profile[Residual], lower = profile[Lower], coupled = profile[CoupledParity];
        Multiply(input, lower, upper);
        Decoders.Upper.Apply(upper, upperParity, epsilon);
        Multiply(input, upper, lower);
        Decoders.Lower.Apply(lower, lowerParity, epsilon);
        Multiply(upper, lower, profile[Residual]);
        for (int t = 0; t < coupled.Length; t++)
        {
            coupled[t] = (split * upperParity[t]) + ((1 - split) * lowerParity[t]);
        }
    }
}
