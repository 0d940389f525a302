using System.Numerics;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>Finds the true indices of damaged packets, whose stated ones may have flipped bits.</summary>
/// <remarks>
/// <para>
/// The true indices are taken for a hidden Markov chain: from one packet to the next the index mostly takes a small
/// step, and now and then jumps anywhere. The stated index is the true one seen through a binary symmetric channel. The
/// forward-backward algorithm then estimates each index from the packets before and after it.
/// </para>
/// <para>
/// A stripe has up to 65535 indices, too many to keep a probability for each. So a distribution is held as a few peaks
/// above a uniform rest, as in a beam search. The probabilities of the steps are learnt along the way, since packets
/// may be lost, repeated, reversed or shuffled. The constants are choices of priors and of work.
/// </para>
/// </remarks>
internal sealed class IndexTracker
{
    // Any other step counts as a jump. The range leans forwards, where lost packets lead; a wider one would cost time.
    private const int MinStep = -8, MaxStep = 24;

    // The peaks that are kept after each packet. The time grows in proportion.
    private const int BeamWidth = 6;

    // The probabilities of the steps are a moving average over about so many packets. More would be steadier, and
    // slower to notice that the order has changed.
    private const int AveragedPackets = 64;

    // However seldom they have been seen, steps of ±1 keep the second probability, and jumps and the other steps from 0
    // to 4 the first. So order is noticed again after a shuffled stretch.
    private const double MinProbability = 0.002, MinInOrder = 0.02;

    private readonly int _count, _bits;
    private readonly double[] _steps = new double[MaxStep - MinStep + 1];
    private readonly int _direction;

    private IndexTracker(int count, int direction)
    {
        (_count, _bits, _direction) = (count, Bits(count), direction);

        // The learning starts from packets in order, of which about a third are lost. That makes the steps geometric,
        // and leaves 1/16 for jumps.
        for (int step = 1; step <= MaxStep; step++)
        {
            _steps[step - MinStep] = 0.6 * Math.Pow(0.36, step - 1);
        }
    }

    /// <summary>The low bits of an index that are not always zero.</summary>
    public static int Bits(int packetCount) => 32 - BitOperations.LeadingZeroCount((uint)(packetCount - 1));

    /// <summary>The likeliest index of each of the stripe's packets, and the probability that it is right.</summary>
    public static (int Index, double Probability)[] Locate(ReceivedStripe stripe, double[] crossovers)
    {
        int count = stripe.Header.PacketCount, mask = (1 << Bits(count)) - 1;
        Observation[] observations =
        [
            .. stripe.Packets.Select((packet, i) =>
                new Observation(packet.Index & mask, packet.IsIntact ? 0 : crossovers[i], Bits(count))),
        ];
        Prediction[] fromBefore = new IndexTracker(count, +1).Filter(observations);
        Prediction[] fromAfter = new IndexTracker(count, -1).Filter([.. Enumerable.Reverse(observations)]);
        return [.. observations.Select((observed, i) => Combine(observed, fromBefore[i], fromAfter[^(i + 1)]))];
    }

    private static (int Index, double Probability) Combine(Observation observed, Prediction before, Prediction after)
    {
        // The posterior of an index is its likelihood times both predictions. The likelihoods of all indices add up to
        // about 1, so without any peak the total would be the product of the uniform parts. Each peak then replaces its
        // term of that sum.
        double uniform = before.Uniform * after.Uniform, total = uniform;
        (int Index, double Weight) best = (0, 0);
        foreach (int index in before.Peaks.Concat(after.Peaks).Select(peak => peak.Index).Distinct())
        {
            double likelihood = observed.Likelihood(index), weight = likelihood * before.Of(index) * after.Of(index);
            total += weight - (likelihood * uniform);
            best = weight > best.Weight ? (index, weight) : best;
        }

        return (best.Index, best.Weight / total);
    }

    /// <summary>
    /// The forward recursion: for each packet, the distribution of its index given the packets before it in the array.
    /// </summary>
    private Prediction[] Filter(Observation[] observations)
    {
        var predictions = new Prediction[observations.Length];
        (int Index, double Weight)[] beam = [];
        Dictionary<int, double> reached = [];
        for (int i = 0; i < observations.Length; i++)
        {
            Observation observed = observations[i];
            double uniform = (1 - Propagate(beam, reached)) / _count, total = uniform;
            AddNearby(observed, reached);
            var peaks = new (int Index, double Weight)[reached.Count];

            // They are negated so that sorting puts the likeliest first.
            double[] negatedPosteriors = new double[peaks.Length];
            int at = 0;
            foreach ((int index, double weight) in reached)
            {
                double likelihood = observed.Likelihood(index);
                peaks[at] = (index, weight);
                negatedPosteriors[at++] = -likelihood * (weight + uniform);
                total += likelihood * weight;
            }

            Array.Sort(negatedPosteriors, peaks);
            predictions[i] = new Prediction(peaks[..Math.Min(BeamWidth, peaks.Length)], uniform);
            Learn(beam, observed, total);
            beam = [.. predictions[i].Peaks.Select((best, rank) => (best.Index, -negatedPosteriors[rank] / total))];
        }

        return predictions;
    }

    private double StepProbability(int step)
    {
        double least = step switch { 1 or -1 => MinInOrder, >= 0 and <= 4 => MinProbability, _ => 0 };
        return Math.Max(_steps[step - MinStep], least);
    }

    /// <summary>
    /// Takes each peak one step further, and returns the probability of all the indices that they reach.
    /// </summary>
    private double Propagate((int Index, double Weight)[] beam, Dictionary<int, double> reached)
    {
        // The least probabilities can lift the sum over all steps to 1.048. This share of that is below 1, so something
        // is always left for a jump.
        const double Negligible = 1e-7, StepShare = 0.94;
        double total = 0;
        reached.Clear();
        foreach ((int index, double weight) in beam)
        {
            for (int step = MinStep; step <= MaxStep; step++)
            {
                int next = index + (_direction * step);
                double share = StepShare * weight * StepProbability(step);
                if ((uint)next < _count && share > Negligible)
                {
                    CollectionsMarshal.GetValueRefOrAddDefault(reached, next, out _) += share;
                    total += share;
                }
            }
        }

        return total;
    }

    /// <summary>
    /// Makes peaks of the stated index and of those one flip away, so that the track is found again after a jump.
    /// </summary>
    private void AddNearby(Observation observed, Dictionary<int, double> reached)
    {
        for (int bit = -1; bit < _bits; bit++)
        {
            if ((observed.Index ^ (bit < 0 ? 0 : 1 << bit)) is int index && index < _count)
            {
                reached.TryAdd(index, 0);
            }
        }
    }

    /// <summary>
    /// Moves the probabilities of the steps towards the a-posteriori ones of the step that was just taken:
    /// expectation-maximisation, a packet at a time.
    /// </summary>
    private void Learn((int Index, double Weight)[] beam, Observation observed, double total)
    {
        Span<double> taken = stackalloc double[_steps.Length];
        double jump = Math.Max(MinProbability, 1 - _steps.Sum()) / _count, all = 0;
        foreach ((int index, double weight) in beam)
        {
            all += weight * jump / total;
            for (int step = MinStep; step <= MaxStep; step++)
            {
                int next = index + (_direction * step);
                double probability =
                    (uint)next < _count ? weight * StepProbability(step) * observed.Likelihood(next) / total : 0;
                taken[step - MinStep] += probability;
                all += probability;
            }
        }

        for (int i = 0; i < _steps.Length; i++)
        {
            _steps[i] += (taken[i] - (all * _steps[i])) / AveragedPackets;
        }
    }

    /// <summary>An index as it was read through noise.</summary>
    private readonly struct Observation(int index, double crossover, int bits)
    {
        private readonly double _unflipped = Math.Pow(1 - crossover, bits), _ratio = crossover / (1 - crossover);

        public int Index => index;

        public double Likelihood(int sent)
        {
            double likelihood = _unflipped;
            for (int flipped = sent ^ index; flipped != 0; flipped &= flipped - 1)
            {
                likelihood *= _ratio;
            }

            return likelihood;
        }
    }

    /// <summary>
    /// A distribution of an index: every index has the uniform probability, and the peaks have their weights on top.
    /// </summary>
    private readonly record struct Prediction((int Index, double Weight)[] Peaks, double Uniform)
    {
        public double Of(int index) => Uniform + Array.Find(Peaks, peak => peak.Index == index).Weight;
    }
}
