using System.Numerics.Tensors;

namespace TurboCoupling;

/// <summary>
/// Density evolution of SC-SCC, where an outer codeword is spread over m + 1 inner encoders. No outer parity is sent.
/// Derived from its structure in Moloudi, Lentmaier and Graell i Amat, "Spatially coupled turbo-like codes".
/// </summary>
/// <param name="ensemble">The ensemble.</param>
/// <param name="decoders">The outer decoder and the inner one.</param>
/// <param name="chainLength">L, or null.</param>
internal sealed class ScSccRecursion(Ensemble ensemble, TransferPair decoders, int? chainLength)
    : Recursion(3, ensemble.Memory)
{
    // The inner decoder's extrinsic message.
    private const int Inner = 1;

    // What the channel and the outer decoder leave erased of the outer codeword.
    private const int Outer = 2;

    private readonly TransferTable _outer = TransferTable.For(ensemble.UpperCode);

    public override bool SpreadsInformation => true;

    public override double Work => decoders.Work;

    public override void Iterate(Profile profile, double epsilon)
    {
        Span<double> information = Scratch(0, profile), parity = Scratch(1, profile), gathered = Scratch(2, profile);
        Span<double> outer = profile[Outer];
        int informationBlocks = InformationBlocks(profile, chainLength);
        outer[informationBlocks..].Clear();
        profile.Average(Outer, -Memory, 0, profile[Inner]);
        decoders.Lower.Apply(profile[Inner], epsilon);

        double erased = epsilon * (1 - ensemble.Shortening);
        profile.Average(Inner, 0, Memory, gathered);
        gathered[informationBlocks..].Clear();
        TensorPrimitives.Multiply(gathered, erased, information);
        gathered.CopyTo(parity);
        _outer.Apply(information, parity);
        Multiply(gathered, information, profile[Residual]);
        for (int t = 0; t < outer.Length; t++)
        {
            outer[t] = ((erased * information[t]) + parity[t]) / 2;
        }
    }

    // A chain's ends only take erasures away, so it is at least as stable as the endless one.
    public override double StabilityLimit(int? blocks, double high) => base.StabilityLimit(null, high);
}
