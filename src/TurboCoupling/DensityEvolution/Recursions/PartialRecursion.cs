using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// What PIC and PPC have in common: each block is a turbo code, whose upper and then lower decoder run, and the chain
/// ends by <see cref="EndPadding"/>. The residual is the paper's (16) and (25) without their factor ε.
/// </summary>
/// <param name="ensemble">The ensemble.</param>
/// <param name="decoders">Its transfer functions.</param>
/// <param name="chainLength">Where the padding lies; null for none.</param>
/// <param name="messages">How many messages a block keeps.</param>
internal abstract class PartialRecursion(Ensemble ensemble, TransferPair decoders, int? chainLength, int messages)
    : Recursion(messages, ensemble.Memory)
{
    /// <summary>The lower decoder's extrinsic message on the input. Times the upper one, it is the residual.</summary>
    public const int Lower = 1;

    /// <summary>What rounding may leave of a difference of equal shares. Anything less counts as exactly 0.</summary>
    protected const double Rounding = 1e-15;

    public override bool IsCoupled => ensemble.Lambda > 0;

    protected Ensemble Ensemble => ensemble;

    public override double Work => decoders.Work;

    protected TransferPair Decoders => decoders;

    /// <summary>Takes the zeros at the chain's end out of the blocks' erased input.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected void Pad(Profile profile, double epsilon, Span<double> input)
    {
        if (chainLength is int length)
        {
            int last = length - 1 - profile.First;
            double perNeighbour = ensemble.Lambda / Memory, information = ensemble.InformationShare;
            for (int t = Math.Max(0, last + 1 - Memory); t < input.Length; t++)
            {
                double rest = input[t] - (epsilon * EndPadding.Zeros(ensemble, last - t, perNeighbour, information));
                input[t] = rest < Rounding ? 0 : rest;
            }
        }
    }
}
