namespace TurboCoupling;

/// <summary>
/// Density evolution of type-II SC-BCC, derived from its structure in Moloudi, Lentmaier and Graell i Amat, "Spatially
/// coupled turbo-like codes".
/// </summary>
/// <remarks>
/// With primes for the other trellis, a trellis is told of its
/// <code>
/// information  ε·mean of g′[t−m…t], where g[t] = mean of information[t…t+m]
/// parity in    mean of parityOut′[t−m…t−1]
/// parity out   mean of parityIn′[t+1…t+m]
/// </code>
/// </remarks>
/// <param name="ensemble">The ensemble.</param>
/// <param name="chainLength">L, or null.</param>
/// <param name="mirrored">Whether blocks are counted from the end, to follow the front that starts there.</param>
internal sealed class ScBccRecursion(Ensemble ensemble, int? chainLength, bool mirrored = false)
    : BraidedRecursion(ensemble, chainLength, DistinctTrellises(ensemble), furtherMessages: DistinctTrellises(ensemble))
{
    protected override bool InformationIsMain => false;

    public override void Iterate(Profile profile, double epsilon)
    {
        (int from, int to) = mirrored ? (1, Memory) : (-Memory, -1);
        Span<double> parityIn = Scratch(0, profile), parityOut = Scratch(1, profile);
        for (int trellis = 0, other = Trellises - 1; trellis < Trellises; trellis++, other--)
        {
            ClearClosing(profile, profile[Gathered(other)]);
            profile.Average(Gathered(other), -Memory, 0, profile[Of(trellis, Information)]);
            profile.Average(Of(other, ParityOut), from, to, parityIn);
            profile.Average(Of(other, ParityIn), -to, -from, parityOut);
            parityIn.CopyTo(profile[Of(trellis, ParityIn)]);
            parityOut.CopyTo(profile[Of(trellis, ParityOut)]);
            Decode(profile, trellis, epsilon);
            profile.Average(Of(trellis, Information), 0, Memory, profile[Gathered(trellis)]);
            ClearClosing(profile, profile[Gathered(trellis)]);
        }

        Multiply(profile[Gathered(0)], profile[Gathered(Trellises - 1)], profile[Residual]);
    }

    // Two trellises that are punctured alike have the same messages, so one stands for both.
    private static int DistinctTrellises(Ensemble ensemble) =>
        ensemble.Puncturing?.Upper == ensemble.Puncturing?.Lower ? 1 : 2;

    // The number of the message g of a trellis.
    private int Gathered(int trellis) => 1 + (Trellises * PerTrellis) + trellis;
}
