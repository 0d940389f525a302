namespace TurboCoupling.Tests;

public sealed class HoleTests
{
    private const int StripeLength = 20_000;

    private static readonly byte[] Content = Sample.Content(250_000), File = Sample.Interleave(Content, StripeLength);

    [Theory]
    [InlineData(1.0 / 3)]
    [InlineData(0.5)]
    [InlineData(0.87)]
    [InlineData(0.95)]
    public void Half_of_the_redundancy_may_be_zeroed_or_cut_out_anywhere(double rate)
    {
        byte[] file = Sample.Interleave(Content, StripeLength, Sample.AtRate(rate));
        int length = (int)(file.Length * (1 - rate) / 2);
        for (int step = 0; step <= 4; step++)
        {
            int start = (file.Length - length) * step / 4;

            Sample.Hole(file, start, length, cut: false).ShouldRestore(Content, $"zeros at {start}");
            Sample.Hole(file, start, length, cut: true).ShouldRestore(Content, $"cut at {start}");
        }
    }

    [Fact]
    public void Interleaving_changes_only_the_order_and_the_version()
    {
        static string Body(byte[] packet) =>
            Convert.ToHexString(packet[(Packet.VersionAt + 1)..^Packet.ChecksumLength]);
        byte[] sequential = Sample.Protect(Content, stripeLength: StripeLength);

        Sample.Packets(File).Select(packet => packet[Packet.VersionAt]).Distinct().Should().Equal(2);
        Sample.Packets(File).Select(Body).Order().Should().Equal(Sample.Packets(sequential).Select(Body).Order());
        File.ShouldRestore(Content).Condition.Should().Be(FileCondition.Whole);
        Sample.Salvage(sequential[(sequential.Length / 4)..]).Report.IsComplete.Should().BeFalse();
    }

    [Theory]
    [InlineData(1999, 1)]
    [InlineData(2000, 2)]
    [InlineData(2999, 2)]
    [InlineData(3000, 3)]
    public void Content_from_a_pipe_is_interleaved_too_and_one_stripe_stays_version_1(int length, int stripes)
    {
        byte[] content = Content[..length];
        var output = new MemoryStream();
        output.Write("before"u8);

        ProtectionReport report = StreamAccess.Result(Sample.ProtectAsync(new Pipe(content), output, 1000, false));

        (report.Stripes, report.FormatVersion).Should().Be((stripes, Math.Min(stripes, 2)));
        output.Position.Should().Be(6 + report.ProtectedLength);
        output.ToArray()[6..].Should().Equal(Sample.Interleave(content, 1000));
        output.Position = 6;
        ProtectedFile.Verify(output).Condition.Should().Be(FileCondition.Whole);
    }

    [Fact]
    public void A_pipe_gets_stripe_after_stripe_but_can_deliver_an_interleaved_file()
    {
        Pipe sequential = new(), restored = new();
        byte[] damaged = [.. new byte[400_000], .. Sample.Hole(File, 5000, File.Length / 4, cut: true)];

        StreamAccess.Result(Sample.ProtectAsync(new MemoryStream(Content), sequential, StripeLength, false));
        ProtectedFile.Decode(new Pipe(damaged), restored);

        sequential.ToArray().Should().Equal(Sample.Protect(Content, stripeLength: StripeLength));
        restored.ToArray().Should().Equal(Content);
    }

    [Fact]
    public void More_stripes_than_a_reader_would_hold_may_wait_for_the_end()
    {
        // Full packets, as in a large file, from a few symbols each.
        byte[] content = Content[..(300 * 700)];
        var output = new MemoryStream();
        var digest = StripeDigest.Start;
        List<byte[]> packets = [];
        StripePlan plan = new StripePlanner(new()).Plan(700);
        uint? file = null;
        for (int offset = 0; offset < content.Length; offset += 700)
        {
            bool isLast = offset + 700 == content.Length;
            digest = StripeDigest.Compute(digest, content.AsSpan(offset, 700), isLast);
            uint tag = StripeDigest.Tag(digest);
            var header = new StripeHeader(file ??= tag, offset, tag, 700, isLast, 3, 350, plan.Recipe) { Version = 2 };
            var code = new StripeCode(header, plan.Code);
            uint[] message = new uint[code.PaddedSymbols];
            header.Message.Compose(content.AsSpan(offset, 700), digest, message);
            packets.AddRange(Sample.Packets(new StripeEncoder().Encode(header, code, message).ToArray()));
        }

        ProtectedFile.Decode(new MemoryStream(Sample.Join(packets.OrderBy(packet => packet[Packet.IndexAt]))), output);

        output.ToArray().Should().Equal(content);
    }

    [Fact]
    public void Joined_repeated_and_shuffled_packets_are_sorted_out()
    {
        byte[] other = Sample.Interleave([.. Content[..50_000], .. Sample.Content(50_000, seed: 1)], StripeLength);
        byte[] damaged = Sample.Lose(File, 0.3);

        Sample.Join([damaged, other]).ShouldRestore(Content).ForeignPackets.Should().BePositive();
        Sample.Shuffle([.. damaged, .. damaged]).ShouldRestore(Content)
            .ReceivedPackets.Should().Be(Sample.Packets(damaged).Count);
    }

    [Theory]
    [InlineData(-1)]
    [InlineData(1)]
    [InlineData(5000)]
    public void Content_that_changes_its_length_is_refused(int change) =>
        FluentActions.Invoking(() => StreamAccess.Result(
            Sample.ProtectAsync(new Changing(Content[..9500], change), new MemoryStream(), 1000, false)))
            .Should().Throw<IOException>().WithMessage("*changed its length*");

    [Theory]
    [InlineData(0, 10, 10)]
    [InlineData(260_000, 5000, 5000)]
    [InlineData(299_000, 5000, 1000)]
    [InlineData(300_001, 5, 0)]
    public void The_channel_makes_the_hole_that_was_asked_for(int start, int length, int lost)
    {
        byte[] file = File[..300_000];
        foreach (bool cut in (bool[])[false, true])
        {
            var output = new MemoryStream();

            PacketChannel.MakeHole(new MemoryStream(file), output, start, length, cut)
                .Should().Be((300_000L, (long)lost));

            output.ToArray().Should().Equal(Sample.Hole(file, Math.Min(start, file.Length), lost, cut));
        }
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Stripes_of_full_size_survive_a_hole_longer_than_one_of_them_would()
    {
        byte[] content = Sample.Content(26_000_000);
        var file = new MemoryStream();
        ProtectedFile.Encode(new MemoryStream(content), file, Sample.AtRate(0.87)).Stripes.Should().Be(3);

        Sample.Hole(file.ToArray(), 0, (int)(file.Length - content.Length) / 2, cut: true).ShouldRestore(content);
    }

    private sealed class Changing(byte[] bytes, int change) : MemoryStream(bytes)
    {
        public override long Length => base.Length - change;
    }
}
