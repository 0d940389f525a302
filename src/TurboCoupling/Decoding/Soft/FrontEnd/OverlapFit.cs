using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>
/// Measures a transmission against the others on the code bits that they share. That tells a deep fade from mere noise,
/// which its shape cannot. Not thread-safe.
/// </summary>
internal sealed class OverlapFit
{
    // With so much evidence, the signal's amplitude is known to a tenth of the noise's.
    private const double LeastEvidence = 100;

    private readonly List<float> _gains = [], _alone = [];

    /// <summary>The gain that makes a transmission true LLRs; null if it shares too little.</summary>
    /// <param name="received">The transmissions.</param>
    /// <param name="index">The one to measure.</param>
    /// <param name="gains">A guess for it, and those that make the others true LLRs.</param>
    public double? Gain(ITransmissions received, int index, ReadOnlySpan<float> gains)
    {
        Span<float> some = Copy(gains, _gains);
        some.Clear();
        some[index] = gains[index];
        Span<float> alone = Copy(received.Combine(some), _alone);
        gains.CopyTo(some);
        some[index] = 0;
        ReadOnlySpan<float> others = received.Combine(some);

        (double agreement, double evidence, double power, int count) = (0, 0, 0, 0);
        for (int i = 0; i < alone.Length; i++)
        {
            if (alone[i] != 0 && others[i] != 0 && float.IsFinite(alone[i]))
            {
                // This is the mean of the ±1 that was sent, as the others see it.
                double sent = Math.Tanh(others[i] / 2);
                (agreement, evidence) = (agreement + (alone[i] * sent), evidence + (sent * sent));
                (power, count) = (power + ((double)alone[i] * alone[i]), count + 1);
            }
        }

        // An amplitude that cannot be told from 0 is taken for half of its standard error.
        double amplitude = Math.Max(agreement / evidence, Math.Sqrt(power / count / evidence) / 2);
        double variance = (power / count) - (amplitude * amplitude);
        return evidence >= LeastEvidence && variance > 0 ? gains[index] * 2 * amplitude / variance : null;
    }

    private static Span<float> Copy(ReadOnlySpan<float> values, List<float> room)
    {
        room.Clear();
        room.AddRange(values);
        return CollectionsMarshal.AsSpan(room);
    }
}
