using System.Numerics;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>
/// Finds the true indices of damaged packets. The indices are taken for a Markov chain that mostly takes small steps
/// and is seen through noise, and each is estimated from the packets before and after it. The odds of the steps are
/// learnt along the way, since packets may be lost, repeated, reversed or shuffled.
/// </summary>
internal sealed class IndexTracker
{
    // Any other step is a jump, which may land anywhere.
    private const int MinStep = -8, MaxStep = 24;

    // The hypotheses kept, and the packets over which the odds of the steps are averaged.
    private const int Beam = 6, Memory = 64;

    private const double LeastOdds = 0.002, LeastInOrder = 0.02;

    private readonly int _count, _bits;
    private readonly double[] _steps = new double[MaxStep - MinStep + 1];
    private readonly int _direction;

    private IndexTracker(int count, int direction)
    {
        (_count, _bits, _direction) = (count, Bits(count), direction);

        // At first: in order, with some lost.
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
        Reading[] readings =
        [
            .. stripe.Packets.Select((packet, i) =>
                new Reading(packet.Index & mask, packet.IsIntact ? 0 : crossovers[i], Bits(count))),
        ];
        Forecast[] fromBefore = new IndexTracker(count, +1).Follow(readings);
        Forecast[] fromAfter = new IndexTracker(count, -1).Follow([.. Enumerable.Reverse(readings)]);
        return [.. readings.Select((reading, i) => Combine(reading, fromBefore[i], fromAfter[^(i + 1)]))];
    }

    private static (int Index, double Probability) Combine(Reading reading, Forecast before, Forecast after)
    {
        // Indices that neither side names have only the even shares of both.
        double even = before.Even * after.Even, total = even;
        (int Index, double Weight) best = (0, 0);
        foreach (int index in before.Named.Concat(after.Named).Select(named => named.Index).Distinct())
        {
            double likelihood = reading.Likelihood(index), weight = likelihood * before.Of(index) * after.Of(index);
            total += weight - (likelihood * even);
            best = weight > best.Weight ? (index, weight) : best;
        }

        return (best.Index, best.Weight / total);
    }

    /// <summary>What the readings before each one say of it.</summary>
    private Forecast[] Follow(Reading[] readings)
    {
        var forecasts = new Forecast[readings.Length];
        (int Index, double Weight)[] beam = [];
        Dictionary<int, double> reached = [];
        for (int i = 0; i < readings.Length; i++)
        {
            Reading reading = readings[i];
            double even = (1 - Spread(beam, reached)) / _count, total = even;
            NameNearby(reading, reached);
            var named = new (int Index, double Weight)[reached.Count];
            double[] keys = new double[named.Length];
            int at = 0;
            foreach ((int index, double weight) in reached)
            {
                double likelihood = reading.Likelihood(index);
                (named[at], keys[at++]) = ((index, weight), -likelihood * (weight + even));
                total += likelihood * weight;
            }

            Array.Sort(keys, named);
            forecasts[i] = new Forecast(named[..Math.Min(Beam, named.Length)], even);
            Learn(beam, reading, total);
            beam = [.. forecasts[i].Named.Select((best, rank) => (best.Index, -keys[rank] / total))];
        }

        return forecasts;
    }

    // The usual steps stay possible, so that order is noticed again after a shuffled stretch.
    private double Odds(int step) =>
        Math.Max(_steps[step - MinStep], step switch { 1 or -1 => LeastInOrder, >= 0 and <= 4 => LeastOdds, _ => 0 });

    /// <summary>Takes each hypothesis a step further, and returns the probability of all that it reaches.</summary>
    private double Spread((int Index, double Weight)[] beam, Dictionary<int, double> reached)
    {
        const double Negligible = 1e-7, MostForSteps = 0.94;
        double total = 0;
        reached.Clear();
        foreach ((int index, double weight) in beam)
        {
            for (int step = MinStep; step <= MaxStep; step++)
            {
                int next = index + (_direction * step);
                if ((uint)next < _count && MostForSteps * weight * Odds(step) is > Negligible and double share)
                {
                    CollectionsMarshal.GetValueRefOrAddDefault(reached, next, out _) += share;
                    total += share;
                }
            }
        }

        return total;
    }

    private void NameNearby(Reading reading, Dictionary<int, double> reached)
    {
        for (int bit = -1; bit < _bits; bit++)
        {
            if ((reading.Index ^ (bit < 0 ? 0 : 1 << bit)) is int index && index < _count)
            {
                reached.TryAdd(index, 0);
            }
        }
    }

    /// <summary>Moves the odds towards the a-posteriori probabilities of the step that was just taken.</summary>
    private void Learn((int Index, double Weight)[] beam, Reading reading, double total)
    {
        Span<double> taken = stackalloc double[_steps.Length];
        double jump = Math.Max(LeastOdds, 1 - _steps.Sum()) / _count, all = 0;
        foreach ((int index, double weight) in beam)
        {
            all += weight * jump / total;
            for (int step = MinStep; step <= MaxStep; step++)
            {
                int next = index + (_direction * step);
                double probability = (uint)next < _count ? weight * Odds(step) * reading.Likelihood(next) / total : 0;
                taken[step - MinStep] += probability;
                all += probability;
            }
        }

        for (int i = 0; i < _steps.Length; i++)
        {
            _steps[i] += (taken[i] - (all * _steps[i])) / Memory;
        }
    }

    /// <summary>An index as it was read through noise.</summary>
    private readonly struct Reading(int index, double crossover, int bits)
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

    /// <summary>A distribution of an index: an even share for each, and more for some.</summary>
    private readonly record struct Forecast((int Index, double Weight)[] Named, double Even)
    {
        public double Of(int index) => Even + Array.Find(Named, named => named.Index == index).Weight;
    }
}
