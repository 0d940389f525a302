using System.Runtime.InteropServices;

namespace TurboCoupling.Calibration;

internal sealed class PreambleDetection : ICalibration
{
    private static readonly int[] Distances = [NoisySignature.Strict, NoisySignature.Loose, NoisySignature.Expected];

    public string Purpose => "Misses and false alarms of the tests that find damaged packets in a protected file";

    public void Run(double effort)
    {
        byte[] file = ProtectedSample.Create(1_000_000, 0.5, seed: 1);
        Preamble preamble = ProtectedSample.FirstStripe(file).Preamble;
        Console.WriteLine($"A preamble of {preamble.Bits} bits. Signature distances: {string.Join(", ", Distances)}.");
        MeasureRandomBytes(preamble, (int)Math.Ceiling(2000 * effort));
        Console.WriteLine(
            "crossover  share within each distance  resembles  "
            + $"z > {KnownPreambles.VoteZScore}: own, other  z > {KnownPreambles.ForeignZScore}: own, other");
        foreach (double crossover in (double[])[0.01, 0.05, 0.1, 0.2, 0.25])
        {
            MeasurePackets(preamble, crossover, (int)Math.Ceiling(200_000 * effort));
        }
    }

    private static void MeasureRandomBytes(Preamble preamble, int megabytes)
    {
        const int Starts = 1_000_000;
        long[] passed = new long[Distances.Length + 1];
        AllCores.For(megabytes, seed =>
        {
            ulong[] words = new ulong[(Starts + Packet.MaxLength) / sizeof(ulong)];
            new Rng(seed).Fill(words);
            ReadOnlySpan<byte> bytes = MemoryMarshal.AsBytes(words.AsSpan());
            long[] counts = new long[passed.Length];
            for (int at = 0; at < Starts; at++)
            {
                int distance = NoisySignature.Distance(bytes[at..]);
                for (int i = 0; i < Distances.Length; i++)
                {
                    counts[i] += distance <= Distances[i] ? 1 : 0;
                }

                counts[^1] += preamble.Resembles(bytes[at..]) ? 1 : 0;
            }

            for (int i = 0; i < passed.Length; i++)
            {
                Interlocked.Add(ref passed[i], counts[i]);
            }
        });

        string[] tests = [.. Distances.Select(distance => $"distance {distance}"), "Resembles"];
        foreach ((string test, long count) in tests.Zip(passed))
        {
            double starts = (double)megabytes * Starts;
            Console.WriteLine($"Random bytes pass {test} at {count} of {starts:G3} starts: 1 in {starts / count:G3}");
        }
    }

    // Each trial has a noisy copy of the preamble, and one of a file that differs only in its tag.
    private static void MeasurePackets(Preamble preamble, double crossover, int trials)
    {
        var rng = new Rng(1);
        byte[] Receive(uint tagChange)
        {
            byte[] bytes = preamble.Bytes.ToArray();
            MemoryMarshal.Cast<byte, uint>(bytes.AsSpan(Preamble.IdentityAt))[0] ^= tagChange;
            for (int bit = 0; bit < 8 * bytes.Length; bit++)
            {
                bytes[bit / 8] ^= (byte)(rng.NextDouble() < crossover ? 1 << (bit % 8) : 0);
            }

            return bytes;
        }

        byte[][] own = [.. Enumerable.Range(0, trials).Select(_ => Receive(0))];
        byte[][] other = [.. Enumerable.Range(0, trials).Select(_ => Receive((uint)rng.Next()))];
        string Share(byte[][] packets, Func<byte[], bool> test) => $"{(double)packets.Count(test) / trials:F4}";
        string Within(int distance) => Share(own, bytes => NoisySignature.Distance(bytes) <= distance);
        string Above(double limit) => $"{Share(own, bytes => preamble.IdentityZScore(bytes) > limit)}, "
            + Share(other, bytes => preamble.IdentityZScore(bytes) > limit);
        Console.WriteLine(
            $"{crossover,-9}  {string.Join(", ", Distances.Select(Within)),-26}  "
            + $"{Share(own, bytes => preamble.Resembles(bytes)),-9}  "
            + $"{Above(KnownPreambles.VoteZScore),-17}  {Above(KnownPreambles.ForeignZScore)}");
    }
}
