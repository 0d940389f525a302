using System.Numerics.Tensors;

namespace TurboCoupling;

/// <summary>Density evolution of SC-PCC, where an encoder's input is drawn from m + 1 blocks.</summary>
internal sealed class ScPccRecursion(ComparisonEnsemble ensemble) : Recursion(3, ensemble.Memory, ensemble.Rho)
{
    // The extrinsic message of a block's decoder, and its mean over the decoders that see a block's information.
    private const int Extrinsic = 1;
    private const int Gathered = 2;

    private readonly TransferTable _code = TransferTable.For(ensemble.Code!);

    public override void Iterate(Profile profile, double epsilon)
    {
        Span<double> input = profile[Extrinsic], parity = Scratch(0, profile);
        profile.Average(Gathered, -Memory, 0, input);
        TensorPrimitives.Multiply(input, epsilon, input);
        parity.Fill(ParityErasure(epsilon));
        _code.Apply(input, parity);
        profile.Average(Extrinsic, 0, Memory, profile[Gathered]);
        Multiply(profile[Gathered], profile[Gathered], profile[Residual]);
    }
}
