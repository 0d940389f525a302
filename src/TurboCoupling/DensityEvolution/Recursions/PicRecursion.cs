using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// Density evolution of PIC: the paper's (33) and (34), which are (10) and (13) at m = 1, into (11) and (14). With
/// λ = 0 it is that of the turbo code.
/// </summary>
internal sealed class PicRecursion(Ensemble ensemble, TransferPair decoders, int? chainLength)
    : PartialRecursion(ensemble, decoders, chainLength, messages: 2)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Iterate(Profile profile, double epsilon)
    {
        // What the channel and the neighbours leave erased of a block's input.
        Span<double> input = Scratch(0, profile), later = Scratch(1, profile);
        double lambda = Ensemble.Lambda, unshared = Ensemble.InformationShare - lambda;
        unshared = unshared < Rounding ? 0 : unshared;
        profile.Average(Residual, -Memory, -1, input);
        profile.Average(Residual, 1, Memory, later);
        for (int t = 0; t < input.Length; t++)
        {
            input[t] = epsilon * (unshared + (lambda * (input[t] + later[t])));
        }

        Pad(profile, epsilon, input);
        Span<double> upper = profile[Residual], lower = profile[Lower];
        Multiply(input, lower, upper);
        Decoders.Upper.Apply(upper, epsilon);
        Multiply(input, upper, lower);
        Decoders.Lower.Apply(lower, epsilon);
        Multiply(upper, lower, profile[Residual]);
    }
}
