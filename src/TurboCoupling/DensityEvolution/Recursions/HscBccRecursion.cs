using System.Numerics.Tensors;

namespace TurboCoupling;

/// <summary>
/// Density evolution of HSC-BCC, derived from its structure in Wu, Yang, Qiu, Han and Yuan, "Half Spatially Coupled
/// Turbo-Like Codes". New and old bits are mixed at random.
/// </summary>
/// <remarks>
/// The trellis of half step τ is told of its
/// <code>
/// information  ε·(information[τ+δ−1] + information[τ−δ+1])/2
/// parity in    parityOut[τ−δ]
/// parity out   parityIn[τ+δ]
/// </code>
/// </remarks>
internal sealed class HscBccRecursion(Ensemble ensemble, int? chainLength)
    : BraidedRecursion(ensemble, chainLength, trellises: 2)
{
    private readonly int _delay = ensemble.Delay;

    protected override bool InformationIsMain => true;

    public override void Iterate(Profile profile, double epsilon)
    {
        Span<double> fresh = Scratch(0, profile), old = Scratch(1, profile);
        Span<double> parityIn = Scratch(2, profile), parityOut = Scratch(3, profile);
        for (int trellis = 0; trellis < Trellises; trellis++)
        {
            ReadNewBits(profile, trellis, fresh);
            Read(profile, Information, trellis, 1 - _delay, old);
            ClearClosing(profile, old, HalfBraidedCoupling.HalfStep(trellis, 1 - _delay).Blocks);
            Read(profile, ParityOut, trellis, -_delay, parityIn);
            Read(profile, ParityIn, trellis, _delay, parityOut);
            TensorPrimitives.AddMultiply(fresh, old, 0.5, profile[Of(trellis, Information)]);
            parityIn.CopyTo(profile[Of(trellis, ParityIn)]);
            parityOut.CopyTo(profile[Of(trellis, ParityOut)]);
            Decode(profile, trellis, epsilon);
        }

        Span<double> residual = profile[Residual];
        ReadNewBits(profile, 0, fresh);
        ReadNewBits(profile, 1, old);
        for (int t = 0; t < residual.Length; t++)
        {
            residual[t] = ((fresh[t] * profile[Of(0, Information)][t]) + (old[t] * profile[Of(1, Information)][t])) / 2;
        }
    }

    /// <summary>For a trellis of each block, a message of the half step that lies so many later.</summary>
    private static void Read(Profile profile, int message, int trellis, int later, Span<double> values)
    {
        (int other, int blocks) = HalfBraidedCoupling.HalfStep(trellis, later);
        profile.Average(Of(other, message), blocks, blocks, values);
    }

    /// <summary>What their second reader leaves erased of a trellis's new bits.</summary>
    private void ReadNewBits(Profile profile, int trellis, Span<double> values)
    {
        Read(profile, Information, trellis, _delay - 1, values);
        ClearClosing(profile, values);
    }
}
