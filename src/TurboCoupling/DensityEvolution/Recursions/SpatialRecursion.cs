using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// Density evolution of GSC-PCC (Qiu, Wu, Yuan and Graell i Amat, arXiv 2201.09414), which at q = 1 is that of SC-PCC
/// (Moloudi, Lentmaier and Graell i Amat, "Spatially coupled turbo-like codes"), derived from the codes' structure.
/// </summary>
/// <remarks>
/// For the upper decoders, with primes for the lower ones and the shortening s:
/// <code>
/// a[t] = mean of p[t…t+m]
/// g[t] = qλ·a[t]^(q−1)·a′[t]^q + (1 − s − qλ)·a′[t]
/// p[t] = f_p(ε·mean of g[t−m…t], parity)
/// </code>
/// </remarks>
internal sealed class SpatialRecursion : Recursion
{
    // The messages of the upper decoders: p, and g/(1 − s). Those of the lower ones follow, unless they are the same.
    private const int OfDecoder = 1;
    private const int APriori = 2;
    private const int PerDecoder = 2;

    private readonly Ensemble _ensemble;
    private readonly int? _chainLength;
    private readonly ComponentTransfer[] _decoders;
    private readonly double _inputShare;

    /// <summary>The equations of a chain whose first L blocks carry information, or of an endless one.</summary>
    /// <param name="ensemble">The ensemble.</param>
    /// <param name="decoders">Its transfer functions.</param>
    /// <param name="chainLength">L, or null.</param>
    /// <param name="gain">A factor on the decoders' erased input.</param>
    public SpatialRecursion(Ensemble ensemble, TransferPair decoders, int? chainLength, double gain = 1)
        : base(1 + (decoders.Upper == decoders.Lower ? PerDecoder : 2 * PerDecoder), ensemble.Memory)
    {
        (_ensemble, _chainLength) = (ensemble, chainLength);
        _decoders = decoders.Upper == decoders.Lower ? [decoders.Upper] : [decoders.Upper, decoders.Lower];
        _inputShare = gain * (1 - ensemble.Shortening);
    }

    public override bool SpreadsInformation => true;

    public override double Work => _decoders.Sum(decoder => decoder.Work);

    public override void Iterate(Profile profile, double epsilon)
    {
        int informationBlocks = InformationBlocks(profile, _chainLength);
        for (int i = 0; i < _decoders.Length; i++)
        {
            int first = i * PerDecoder;
            Span<double> input = profile[first + OfDecoder];
            profile[first + APriori][informationBlocks..].Clear();
            profile.Average(first + APriori, -Memory, 0, input);
            TensorPrimitives.Multiply(input, epsilon * _inputShare, input);
            _decoders[i].Apply(input, epsilon);
            profile.Average(first + OfDecoder, 0, Memory, profile[first + APriori]);
            profile[first + APriori][informationBlocks..].Clear();
        }

        Combine(profile[APriori], profile[((_decoders.Length - 1) * PerDecoder) + APriori], profile[Residual]);
    }

    public override double Extrinsic(Profile profile, int block) => Math.Sqrt(
        profile[OfDecoder][block] * profile[((_decoders.Length - 1) * PerDecoder) + OfDecoder][block]);

    // The last erasures spread along the chain and leak out at its ends. So a finite chain is as stable as an endless
    // one whose erased input is smaller by the factor SpreadingGain.
    public override double StabilityLimit(int? blocks, double high)
    {
        double gain = _chainLength is int length ? SpreadingGain.Of(length, Memory) : 1;
        var endless = new SpatialRecursion(_ensemble, new(_decoders[0], _decoders[^1]), chainLength: null, gain);
        return Stability.Limit(endless, blocks: null, high);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Power(double value, int exponent)
    {
        double power = 1;
        for (; exponent > 0; exponent >>= 1, value *= value)
        {
            power *= (exponent & 1) == 1 ? value : 1;
        }

        return power;
    }

    // Turns a and a′ into g and g′, in place. The two rows may be one.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Combine(Span<double> upper, Span<double> lower, Span<double> residual)
    {
        int q = _ensemble.Repetition;
        double repeatedInputs = q * _ensemble.Lambda / (1 - _ensemble.Shortening);
        double repeatedBits = _ensemble.Lambda / _ensemble.InformationShare;

        // If every bit is repeated, rounding must not leave a trace of single ones, which would decide the stability.
        if (repeatedInputs > 1 - 1e-12)
        {
            (repeatedInputs, repeatedBits) = (1, 1);
        }

        for (int t = 0; t < residual.Length; t++)
        {
            double fromUpper = upper[t], fromLower = lower[t], both = fromUpper * fromLower;
            double otherCopies = Power(both, q - 1), share = 1 - repeatedInputs + (repeatedInputs * otherCopies);
            upper[t] = share * fromLower;
            lower[t] = share * fromUpper;
            residual[t] = both * (1 - repeatedBits + (repeatedBits * otherCopies));
        }
    }
}
