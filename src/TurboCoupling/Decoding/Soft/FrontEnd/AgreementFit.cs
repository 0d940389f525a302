using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>
/// Measures each transmission against all else that is known of its bits: the other transmissions, and the code. That
/// tells a deep fade from mere noise, which its shape cannot. Not thread-safe.
/// </summary>
/// <remarks>
/// An LLR L says that the mean of the ±1 that was sent is tanh(L/2). On any symmetric channel, two independent true
/// LLRs with the means s and t have a likelihood in proportion to 1 + st. The fit takes the gain that maximises it.
/// </remarks>
internal sealed class AgreementFit
{
    private const int MostSamples = 1 << 12;

    // The likeliest factor on a gain is sought within this reach.
    private const double Reach = 8;

    // Gains that are too low weaken what the others say, so the likeliest factors overshoot. With more than about half
    // of each, the rounds would swing to and fro.
    private const double Damping = 0.45;

    private readonly List<float> _gains = [], _all = [], _values = [], _others = [], _means = [];

    /// <summary>Replaces the gains by those at which the transmissions agree better.</summary>
    public void Improve(ITransmissions received, Span<float> gains)
    {
        Span<float> all = Copy(received.Extrinsics(gains), _all), alone = Copy(gains, _gains);
        ReadOnlySpan<float> sums = received.Combine(gains);
        all = all.IsEmpty ? Copy(sums, _all) : Added(all, sums);
        for (int i = 0; i < gains.Length; i++)
        {
            alone.Clear();
            alone[i] = gains[i];
            Sample(received.Combine(alone), all);
            gains[i] = GainSearch.Representable(gains[i] * Math.Pow(LikeliestFactor(), Damping));
        }
    }

    private static Span<float> Added(Span<float> sums, ReadOnlySpan<float> more)
    {
        TensorPrimitives.Add(sums, more, sums);
        return sums;
    }

    private static Span<float> Copy(ReadOnlySpan<float> values, List<float> room)
    {
        room.Clear();
        room.AddRange(values);
        return CollectionsMarshal.AsSpan(room);
    }

    /// <summary>Keeps half of each LLR of a transmission, and the mean that all else gives its bit.</summary>
    private void Sample(ReadOnlySpan<float> alone, ReadOnlySpan<float> all)
    {
        _values.Clear();
        _others.Clear();

        // An odd step does not fall in with the symbols of a modulation.
        for (int i = 0, step = ((alone.Length - alone.Count(0f)) / MostSamples) | 1; i < alone.Length; i += step)
        {
            if (alone[i] != 0 && float.IsFinite(alone[i]) && !float.IsNaN(all[i]))
            {
                _values.Add(alone[i] / 2);
                _others.Add((all[i] - alone[i]) / 2);
            }
        }

        TensorPrimitives.Tanh(CollectionsMarshal.AsSpan(_others), CollectionsMarshal.AsSpan(_others));
    }

    private double LikeliestFactor()
    {
        double low = -Math.Log(Reach), high = -low;
        while (high - low > 0.04)
        {
            // A standard normal prior on the factor's logarithm keeps it near 1 where there is little to go by.
            double middle = (low + high) / 2;
            (Slope((float)Math.Exp(middle)) > middle ? ref low : ref high) = middle;
        }

        return Math.Exp((low + high) / 2);
    }

    /// <summary>The derivative of the log-likelihood by the logarithm of the factor.</summary>
    private double Slope(float factor)
    {
        const float NeverCertain = 0.9999f;
        ReadOnlySpan<float> values = CollectionsMarshal.AsSpan(_values), others = CollectionsMarshal.AsSpan(_others);
        Span<float> means = Copy(values, _means);
        TensorPrimitives.Multiply(means, factor, means);
        TensorPrimitives.Tanh(means, means);
        double sum = 0;
        for (int i = 0; i < means.Length; i++)
        {
            float other = NeverCertain * others[i];
            sum += values[i] * (1 - (means[i] * means[i])) * other / (1 + (means[i] * other));
        }

        return factor * sum;
    }
}
