using System.Numerics.Tensors;

namespace TurboCoupling;

/// <summary>
/// Density evolution of SC-SCC, where an outer codeword is spread over m + 1 inner encoders. No outer parity is sent.
/// Derived from its structure in Moloudi, Lentmaier and Graell i Amat, "Spatially coupled turbo-like codes".
/// </summary>
internal sealed class ScSccRecursion(ComparisonEnsemble ensemble) : Recursion(3, ensemble.Memory)
{
    // The inner decoder's extrinsic message, and what the channel and the outer decoder leave erased of its codeword.
    private const int Inner = 1;
    private const int Outer = 2;

    private readonly TransferTable _code = TransferTable.For(ensemble.Code!);

    public override void Iterate(Profile profile, double epsilon)
    {
        Span<double> information = Scratch(0, profile), parity = Scratch(1, profile), gathered = Scratch(2, profile);
        profile.Average(Outer, -Memory, 0, profile[Inner]);
        parity.Fill(RandomTransfer.ParityErasure(epsilon, ensemble.Rho));
        _code.Apply(profile[Inner], parity);

        profile.Average(Inner, 0, Memory, gathered);
        TensorPrimitives.Multiply(gathered, epsilon, information);
        gathered.CopyTo(parity);
        _code.Apply(information, parity);
        Multiply(gathered, information, profile[Residual]);
        Span<double> outer = profile[Outer];
        for (int t = 0; t < outer.Length; t++)
        {
            outer[t] = ((epsilon * information[t]) + parity[t]) / 2;
        }
    }
}
