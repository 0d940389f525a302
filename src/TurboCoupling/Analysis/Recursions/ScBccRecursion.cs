using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// Density evolution of type-II SC-BCC: SC-PCC on a rate-2/3 code whose second input is the other encoder's parity
/// from the m blocks before. Derived from its structure in Moloudi, Lentmaier and Graell i Amat, "Spatially coupled
/// turbo-like codes".
/// </summary>
/// <param name="ensemble">The ensemble.</param>
/// <param name="mirrored">Whether blocks are counted from the end, to follow the front that starts there.</param>
internal sealed class ScBccRecursion(ComparisonEnsemble ensemble, bool mirrored) : Recursion(5, ensemble.Memory)
{
    // The extrinsic messages on the code's three streams, then the first one gathered as for SC-PCC.
    private const int Information = 1;
    private const int ParityIn = 2;
    private const int ParityOut = 3;
    private const int Gathered = 4;

    // G = [1 0 1/7; 0 1 5/7].
    private readonly TransferFunction _code = new(0b001, 0b101, 0b111);
    private readonly double[][] _streams = [[], [], []];

    public override void Iterate(Profile profile, double epsilon)
    {
        Load(0, profile, Gathered, -Memory, 0, epsilon);
        (int from, int to) = mirrored ? (1, Memory) : (-Memory, -1);
        double parity = RandomTransfer.ParityErasure(epsilon, ensemble.Rho);
        Load(1, profile, ParityOut, from, to, parity);
        Load(2, profile, ParityIn, -to, -from, parity);
        _code.Apply(_streams, profile.Count);
        for (int stream = 0; stream < _streams.Length; stream++)
        {
            _streams[stream].AsSpan(0, profile.Count).CopyTo(profile[Information + stream]);
        }

        profile.Average(Information, 0, Memory, profile[Gathered]);
        Multiply(profile[Gathered], profile[Gathered], profile[Residual]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(int stream, Profile profile, int message, int from, int to, double channel)
    {
        if (_streams[stream].Length < TransferFunction.RowLength(profile.Count))
        {
            _streams[stream] = new double[TransferFunction.RowLength(2 * profile.Count)];
        }

        Span<double> values = _streams[stream].AsSpan(0, profile.Count);
        profile.Average(message, from, to, values);
        foreach (ref double value in values)
        {
            value = TransferFunction.Odds(channel * value);
        }
    }
}
