namespace TurboCoupling.Tests;

public sealed class FlippedBitTests
{
    private static readonly byte[] Content = Sample.Content(60_000), File = Sample.Protect(Content);

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(100)]
    [InlineData(3000)]
    [InlineData(30_000)]
    public void Files_of_any_size_come_back_with_no_packet_intact(int length)
    {
        byte[] content = Content[..length], file = Sample.Protect(content);
        for (int seed = 0; seed < 8; seed++)
        {
            Sample.Flip(file, 0.05, seed).ShouldRestore(content, $"seed {seed}").ReceivedPackets.Should().Be(0);
            Sample.Flip(Sample.Lose(file, 0.2, seed), 0.02, seed).ShouldRestore(content, $"seed {seed}");
        }
    }

    [Theory]
    [InlineData(0.1, 0.2)]
    [InlineData(1.0 / 3, 0.12)]
    [InlineData(0.5, 0.0005)]
    [InlineData(0.5, 0.08)]
    [InlineData(0.9, 0.005)]
    public void Every_rate_corrects_what_suits_it_and_counts_the_flips(double rate, double crossover)
    {
        byte[] file = Sample.Protect(Content, Sample.AtRate(rate));
        StripeHeader header = Sample.HeaderOf(Sample.Packets(file)[0]);

        RecoveryReport report = Sample.Flip(file, crossover).ShouldRestore(Content);

        double expected = crossover * 32 * header.PacketSymbols * header.PacketCount;
        report.FlippedBits.Should().BeInRange((long)(0.85 * expected), (long)(1.15 * expected));
    }

    [Theory]
    [InlineData(Scheme.Turbo, 0, 1)]
    [InlineData(Scheme.Pic, 0.25, 1)]
    [InlineData(Scheme.Ppc, 0.3, 4)]
    public void Other_codes_correct_them_too(Scheme scheme, double lambda, int memory)
    {
        Ensemble ensemble = CodeRecipe.Coupled(scheme, lambda, memory).WithCode(RscCode.Parse("lte")).WithRate(0.5);
        var options = new ProtectionOptions { Ensemble = ensemble, BlockLength = 512, ChainLength = 20 };

        Sample.Flip(Sample.Protect(Content, options), 0.05).ShouldRestore(Content);
    }

    [Fact]
    public void Content_of_zeros_is_not_mistaken_for_a_hole() =>
        Sample.Flip(Sample.Protect(new byte[60_000]), 0.07).ShouldRestore(new byte[60_000]);

    [Fact]
    public void Packets_may_be_reordered_as_well()
    {
        Sample.Flip(Sample.Shuffle(File), 0.03).ShouldRestore(Content);
        Sample.Flip(Sample.Join(Enumerable.Reverse(Sample.Packets(File))), 0.07).ShouldRestore(Content);
        Sample.Flip([.. File[70_000..], .. File[..70_000]], 0.07).ShouldRestore(Content);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(50_001, true)]
    [InlineData(50_001, false)]
    public void There_may_be_a_hole_as_well(int start, bool cut) =>
        Sample.Hole(Sample.Flip(File, 0.02), start, File.Length / 4, cut).ShouldRestore(Content);

    [Fact]
    public void The_noise_may_differ_between_parts_of_the_file()
    {
        // Taken for even, this noise would be a crossover of 0.12, which is beyond the capacity.
        int third = File.Length / 3;

        Sample.Join([File[..third], Sample.Flip(File[third..^third], 0.25), Sample.Flip(File[^third..], 0.11)])
            .ShouldRestore(Content);
    }

    [Fact]
    public void Garbage_behind_clean_preambles_is_found_out()
    {
        List<byte[]> packets = Sample.Packets(File);
        foreach ((int index, byte[] packet) in packets.Index())
        {
            int symbols = Sample.HeaderOf(packet).PacketSymbols, piece = 4 * NoisyPacket.PieceSymbols;
            int start = packet.Length - Packet.ChecksumLength - (4 * symbols) + (index % 3 * piece);
            Sample.Content(index % 4 == 0 ? 0 : Math.Min(piece, packet.Length - start), index).CopyTo(packet, start);
        }

        Sample.Join(packets).ShouldRestore(Content).ReceivedPackets.Should().BeLessThan(packets.Count / 3);
    }

    [Fact]
    public void Two_copies_make_up_for_each_other()
    {
        byte[] first = Sample.Flip(File, 0.15, seed: 1), second = Sample.Flip(File, 0.15, seed: 2);

        Sample.Salvage(first).Report.IsComplete.Should().BeFalse();
        Sample.Join([first, second]).ShouldRestore(Content);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_stripes_of_a_file_are_told_apart(bool sequential)
    {
        byte[] file = Sample.Interleave(Content, 10_000, new() { IsSequential = sequential });

        Sample.Flip(file, 0.05).ShouldRestore(Content).ForeignPackets.Should().Be(0);
    }

    [Fact]
    public void A_noisy_file_joined_on_is_reported() =>
        Sample.Flip([.. File, .. Sample.Protect(Sample.Content(60_000, seed: 1))], 0.03)
            .ShouldRestore(Content).ForeignPosition.Should().BeInRange(File.Length, File.Length + 2000);

    [Fact]
    public void After_a_lost_stripe_the_checksums_vouch_for_the_rest()
    {
        byte[] file = Sample.Protect(Content, stripeLength: 20_000);

        Sample.Salvage(Sample.Flip(file[(file.Length / 3)..], 0.03)).Content
            .Should().Equal([.. new byte[20_000], .. Content[20_000..]]);
    }

    [Fact]
    public void The_channel_passes_damaged_packets_on()
    {
        byte[] noisy = Sample.Flip(File, 0.01);
        var shuffled = new MemoryStream();

        PacketChannel.Shuffle(new MemoryStream(noisy), shuffled, group: 50).Should().Be(Sample.Packets(File).Count);

        Sample.Lose(noisy, 0).Should().Equal(noisy);
        shuffled.ToArray().Should().HaveCount(noisy.Length).And.NotEqual(noisy);
        Sample.Lose(shuffled.ToArray(), 0.2).ShouldRestore(Content);
    }

    [Fact]
    public void The_search_for_signatures_finds_what_a_plain_one_does()
    {
        byte[] noisy = Sample.Flip(File[..30_000], 0.15);
        List<int> found = [];
        for (int at = -1; (at = NoisySignature.Find(noisy, at + 1, NoisySignature.Loose)) <= noisy.Length - 8;)
        {
            found.Add(at);
        }

        found.Should().HaveCountGreaterThan(50).And.Equal(Enumerable.Range(0, noisy.Length)
            .Where(at => NoisySignature.Distance(noisy.AsSpan(at)) <= NoisySignature.Loose));
    }

    [Fact]
    public void Noise_and_zeros_are_no_protected_file()
    {
        foreach (byte[] noise in (byte[][])[Sample.Content(4_000_000), Sample.Flip(new byte[1_000_000], 0.2)])
        {
            FluentActions.Invoking(() => Sample.Salvage(noise)).Should().Throw<InvalidDataException>();
        }
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void The_outer_parity_removes_the_error_floor_at_a_high_rate()
    {
        byte[] content = Sample.Content(1_000_000);

        Sample.Flip(Sample.Protect(content, Sample.AtRate(0.9)), 0.006).ShouldRestore(content);
    }
}
