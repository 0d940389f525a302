namespace TurboCoupling.Tests;

public sealed class FailingDiskTests
{
    private static readonly byte[] Content = Sample.Content(600_000);
    private static readonly Lazy<byte[]> OneStripe = new(() => Sample.Protect(Content));
    private static readonly Lazy<byte[]> Interleaved = new(() => Sample.Interleave(Content, 200_000));

    [Theory]
    [InlineData(512, true, false)]
    [InlineData(4096, true, true)]
    [InlineData(4096, false, false)]
    public async Task Unreadable_sectors_are_passed_with_few_failing_reads(
        int sector, bool readsShort, bool interleaved)
    {
        byte[] file = (interleaved ? Interleaved : OneStripe).Value;
        var rng = new Rng(sector);
        bool[] isBad = [.. Enumerable.Range(0, (file.Length / sector) + 1)
            .Select(i => i == 0 || i == file.Length / sector || rng.NextDouble() < 0.25)];
        var (disk, restored) = (new Disk(file, sector, isBad, readsShort), new MemoryStream());

        RecoveryReport report = interleaved
            ? await ProtectedFile.DecodeAsync(disk, restored, null, TestContext.Current.CancellationToken)
            : ProtectedFile.Decode(disk, restored, null, TestContext.Current.CancellationToken);

        int bad = isBad.Count(each => each);
        restored.ToArray().AsSpan().SequenceEqual(Content).Should().BeTrue();
        report.UnreadableBytes.Should().BeInRange((bad - 1L) * sector, 101L * bad * sector / 100);
        disk.Failures.Should().BeLessThan(15 + (5 * bad / 2));
    }

    [Fact]
    public void A_long_bad_stretch_takes_a_few_reads_and_a_dead_disk_gives_its_error()
    {
        byte[] file = OneStripe.Value;
        bool[] isBad = [.. Enumerable.Range(0, (file.Length / 512) + 1).Select(i => i is > 100 and <= 700)];
        var disk = new Disk(file, 512, isBad, readsShort: true);

        ProtectedFile.Verify(disk).Should()
            .BeEquivalentTo(new { Condition = FileCondition.Repairable, UnreadableBytes = 600 * 512 });
        disk.Failures.Should().BeLessThan(50);
        Array.Fill(isBad, true);
        disk.Position = 0;
        disk.Invoking(dead => ProtectedFile.Verify(dead)).Should().Throw<IOException>().WithMessage("Input/output*");
    }

    [Theory]
    [InlineData(512, 0x00, false)]
    [InlineData(512, 0xFF, true)]
    [InlineData(1024, 0xFF, false)]
    [InlineData(2048, 0x00, true)]
    public void Wiped_sectors_are_erasures(int sector, byte fill, bool interleaved) =>
        Wipe((interleaved ? Interleaved : OneStripe).Value, sector, fill, interleaved ? 0.25 : 0.35)
            .ShouldRestore(Content).FlippedBits.Should().Be(0);

    [Theory]
    [InlineData(0x00)]
    [InlineData(0xFF)]
    public void Content_of_zeros_is_not_taken_for_wiped(byte fill)
    {
        byte[] zeros = new byte[300_000], file = Sample.Protect(zeros);

        Wipe(file, 512, fill, 0.3).ShouldRestore(zeros);
        Sample.Flip(file, 5e-4).ShouldRestore(zeros);
    }

    [Fact]
    public void Wiped_sectors_among_flipped_bits_are_erasures_too() =>
        Wipe(Sample.Flip(OneStripe.Value, 0.003), 512, 0, 0.25).ShouldRestore(Content);

    [Theory]
    [InlineData(0.5, true)]
    [InlineData(0.98, false)]
    public void The_longest_hole_that_is_reported_is_repaired(double rate, bool ruleHolds)
    {
        (byte[] content, var output) = (Sample.Content(1_000_000), new MemoryStream());
        ProtectionReport report = ProtectedFile.Encode(new MemoryStream(content), output, Sample.AtRate(rate));

        int hole = (int)report.LongestHole();

        ((double)hole / output.Length).Should().BeInRange(0.001, (1 - rate) / 2)
            .And.Match(share => share > 0.999 * (1 - rate) / 2 == ruleHolds);
        foreach (int start in (int[])[0, 400_000, 777_777])
        {
            Sample.Hole(output.ToArray(), start, hole, cut: true).ShouldRestore(content);
        }
    }

    [Fact]
    public void Joined_files_are_not_whole()
    {
        byte[] first = Sample.Protect(Sample.Content(1000)), second = Sample.Protect(Sample.Content(1000, seed: 1));

        Sample.Verify([.. first, .. second]).Condition.Should().Be(FileCondition.Repairable);
        Sample.Verify([.. first, .. first]).Condition.Should().Be(FileCondition.Repairable);
    }

    private static byte[] Wipe(byte[] file, int sector, byte fill, double share)
    {
        var rng = new Rng(fill);
        return [.. file.Chunk(sector)
            .SelectMany(bytes => rng.NextDouble() < share ? [.. bytes.Select(_ => fill)] : bytes)];
    }

    /// <summary>Linux gives what lies before a bad sector, and Windows fails the whole read.</summary>
    private sealed class Disk(byte[] file, int sector, bool[] isBad, bool readsShort) : MemoryStream(file)
    {
        public int Failures { get; private set; }

        public override int Read(byte[] buffer, int offset, int count)
        {
            long end = Math.Min(Length, Position + count), good = Position;
            while (good < end && !isBad[good / sector])
            {
                good = Math.Min(end, ((good / sector) + 1) * sector);
            }

            if (good < end && (good == Position || !readsShort))
            {
                Failures++;
                throw new IOException("Input/output error");
            }

            return base.Read(buffer, offset, (int)(good - Position));
        }
    }
}
