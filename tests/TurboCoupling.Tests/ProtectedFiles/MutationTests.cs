namespace TurboCoupling.Tests;

/// <summary>Any mixture of damage, on both sides of what can be repaired, gives the content or a failure.</summary>
public sealed class MutationTests
{
    [Fact]
    public void No_wrong_byte_is_written_and_all_ways_of_reading_agree() => Run(seed: 1, trials: 80);

    [Fact]
    [Trait("Category", "Slow")]
    public void The_same_holds_for_many_more() => Run(seed: 3, trials: 300);

    private static void Run(int seed, int trials)
    {
        var rng = new Rng(seed);
        int restored = 0;
        for (int trial = 0; trial < trials; trial++)
        {
            byte[] content = Sample.Content(rng.NextBelow(4000), trial);
            double rate = 0.3 + (0.6 * rng.NextDouble());
            ProtectionOptions options = Sample.AtRate(rate) with { IsSequential = trial % 2 == 0 };
            byte[] file = Sample.Interleave(content, 500 + rng.NextBelow(1500), options);
            for (int edits = 1 + rng.NextBelow(3); edits > 0; edits--)
            {
                file = Mutate(file, ref rng);
            }

            restored += Check(file, content, $"trial {trial}") ? 1 : 0;
        }

        restored.Should().BeInRange(trials / 4, trials * 9 / 10);
    }

    private static byte[] Mutate(byte[] file, ref Rng rng)
    {
        int start = rng.NextBelow(file.Length), end = start + rng.NextBelow((file.Length - start) / 2);
        long seed = rng.NextBelow(1000);
        return rng.NextBelow(8) switch
        {
            0 or 1 => Sample.Flip(file, 1e-4 + (0.15 * Math.Pow(rng.NextDouble(), 2)), seed),
            2 => [.. file[..start], .. Sample.Flip(file[start..end], (seed + 1) / 2000.0, seed), .. file[end..]],
            3 => Sample.Hole(file, start, end - start, cut: seed % 2 == 0),
            4 => [.. file[..end], .. file[start..]],
            5 => [.. file[end..], .. file[start..end], .. file[..start]],
            6 => [.. file[..start], .. Sample.Content(end - start, seed), .. file[start..]],
            _ => Sample.Join(file.Chunk(200 + (int)seed).Where((_, i) => Rng.Derive(seed, i) % 5 != 0)),
        };
    }

    private static bool Check(byte[] file, byte[] content, string because)
    {
        var decoded = new MemoryStream();
        bool isComplete = false;
        try
        {
            var (salvaged, report) = Sample.Salvage(file);
            isComplete = report.IsComplete;
            salvaged.Where((value, i) => value != 0 && (i >= content.Length || value != content[i]))
                .Should().BeEmpty(because);
            Sample.Verify(file).IsComplete.Should().Be(isComplete, because);
            ProtectedFile.Decode(new Pipe(file), decoded).Should().Be(report, because);
            decoded.Length.Should().Be(content.Length, because);
        }
        catch (Exception error) when (error is DataLossException or InvalidDataException)
        {
            isComplete.Should().BeFalse(because);
        }

        decoded.ToArray().Should().Equal(content[..(int)decoded.Length], because);
        return isComplete;
    }
}
