using CsCheck;

namespace TurboCoupling.Tests;

public sealed class ProtectedFileTests
{
    [Theory]
    [InlineData(0, 800)]
    [InlineData(1, 800)]
    [InlineData(100, 1800)]
    [InlineData(10_000, 36_000)]
    [InlineData(100_001, 250_000)]
    public void Small_files_stay_small_and_survive_heavy_loss(int length, int mostBytes)
    {
        byte[] content = Sample.Content(length), file = Sample.Protect(content);

        file.Length.Should().BeLessThan(mostBytes);
        file.ShouldRestore(content).LostPackets.Should().Be(0);
        for (int seed = 0; seed < 10; seed++)
        {
            Sample.Lose(file, 0.4, seed).ShouldRestore(content);
        }
    }

    [Theory]
    [InlineData(0.05)]
    [InlineData(0.2)]
    [InlineData(1.0 / 3)]
    [InlineData(0.5)]
    [InlineData(2.0 / 3)]
    [InlineData(0.9)]
    [InlineData(0.99)]
    public void A_megabyte_costs_under_five_percent_more_than_its_rate(double rate)
    {
        var options = new ProtectionOptions { Ensemble = ProtectionOptions.EnsembleFor(rate) };

        ProtectionReport report = ProtectedFile.Encode(new MemoryStream(new byte[1_000_000]), Stream.Null, options);

        (report.ProtectedLength * rate / report.Length).Should().BeInRange(1, 1.05);
    }

    [Fact]
    public void Lengths_that_just_fill_a_frame_cost_no_extra_frame()
    {
        var planner = new StripePlanner(new ProtectionOptions());
        for (int length = 1_624_800; length < 1_625_200; length += 16)
        {
            StripePlan plan = planner.Plan(length);

            (plan.PacketCount * plan.PacketSymbols * 4.0 / length).Should().BeLessThan(2.05, $"length {length}");
        }
    }

    [Fact]
    public void Any_code_is_recorded_in_the_file()
    {
        Gen<Ensemble> ensembles = Gen.OneOf(
            Gen.Const(Ensemble.Turbo()),
            Gen.Select(Gen.Double[0.1, 0.45], Gen.Int[1, 5], Ensemble.Pic),
            Gen.Select(Gen.Double[0.1, 0.7], Gen.Int[1, 5], Gen.Double[0, 1], Gen.Enum<Termination>(), (l, m, u, t) =>
                Ensemble.Ppc(l, m).WithSplit(u).WithTermination(t)));
        Gen<RscCode> codes = Gen.OneOf("5/7", "7/5", "lte", "1/3", "23/35").Select(RscCode.Parse);
        Gen<ProtectionOptions> options = Gen.Select(
            Gen.Select(ensembles, codes, codes, Gen.Double[0.2, 1], Gen.Double[0, 0.1], (e, upper, lower, rho, s) =>
                e.WithCode(upper, lower).WithRho(rho).WithShortening(s)),
            Gen.OneOf(40, 104, 1024, 6144),
            Gen.OneOf<int?>(null, 10),
            Gen.OneOf(Interleaver.Random, Interleaver.SRandom, Interleaver.Qpp),
            Gen.Long,
            Gen.Bool,
            (ensemble, k, l, interleaver, seed, tails) => new ProtectionOptions
            {
                Ensemble = ensemble,
                BlockLength = k,
                ChainLength = l,
                Interleaver = interleaver,
                Seed = seed,
                HasTails = tails,
            });
        var random = new PCG(1, 1);
        for (int trial = 0; trial < 150; trial++)
        {
            ProtectionOptions option = options.Generate(random, null, out _);
            byte[] content = Sample.Content((int)Math.Pow(30_000, trial / 150.0) - 1);

            Sample.Join(Sample.Packets(Sample.Protect(content, option)).Skip(1)).ShouldRestore(content, $"{option}");
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(7)]
    [InlineData(100)]
    [InlineData(1000)]
    [InlineData(10_000)]
    [InlineData(100_000)]
    public void Any_quarter_may_be_cut_out_or_overwritten(int length)
    {
        byte[] content = Sample.Content(length), file = Sample.Protect(content);
        int quarter = (file.Length + 3) / 4;
        for (int step = 0; step <= 12; step++)
        {
            int start = (file.Length - quarter) * step / 12;
            byte[] between = step % 2 == 0 ? [] : Sample.Content(quarter, seed: step);

            Sample.Join([file[..start], between, file[(start + quarter)..]]).ShouldRestore(content);
        }
    }

    [Fact]
    public void The_reader_finds_its_footing_after_bytes_are_put_in_and_taken_out()
    {
        byte[] content = Sample.Content(200_000);
        List<byte> file = [.. Sample.Protect(content)];
        var rng = new Rng(1);
        for (int edit = 0; edit < 60; edit++)
        {
            byte[] junk = [.. Packet.Signature, .. Sample.Content(rng.NextBelow(9000), edit)];
            file.InsertRange(rng.NextBelow(file.Count), junk);
            file.RemoveRange(rng.NextBelow(file.Count - 50), 1 + rng.NextBelow(49));
        }

        RecoveryReport report = file.ToArray().ShouldRestore(content);

        report.LostPackets.Should().BeInRange(1, 140);
        report.SkippedBytes.Should().BeGreaterThan(200_000);
    }

    [Fact]
    public void Packets_may_be_repeated_and_shuffled_across_stripes()
    {
        byte[] content = Sample.Content(20_000), file = Sample.Lose(Sample.Protect(content, stripeLength: 3000), 0.3);
        byte[][] packets = [.. Sample.Packets(file), .. Sample.Packets(file)];
        new Rng(1).Shuffle<byte[]>(packets);

        RecoveryReport report = Sample.Join(packets).ShouldRestore(content);

        report.ReceivedPackets.Should().Be(packets.Length / 2);
        report.ForeignPackets.Should().Be(0);
    }

    [Theory]
    [InlineData(1999, new[] { 1999 })]
    [InlineData(2000, new[] { 1000, 1000 })]
    [InlineData(3001, new[] { 1000, 1000, 1001 })]
    public void The_last_stripe_is_never_short(int length, int[] stripes)
    {
        byte[] content = Sample.Content(length), file = Sample.Protect(content, stripeLength: 1000);

        Sample.Packets(file).Select(Sample.HeaderOf).Distinct().Select(header => header.Length).Should().Equal(stripes);
        file.ShouldRestore(content);
    }

    [Fact]
    public void Streams_may_trickle_and_need_not_seek()
    {
        byte[] content = Sample.Content(30_000);
        MemoryStream file = new(), restored = new();

        ProtectedFile.Encode(new Pipe(content), file);
        ProtectedFile.Decode(new Pipe(file.ToArray()), restored);

        file.ToArray().Should().Equal(Sample.Protect(content));
        restored.ToArray().Should().Equal(content);
    }

    [Fact]
    public void A_protected_file_inside_another_is_just_content()
    {
        byte[] inner = Sample.Protect(Sample.Content(3000)), outer = Sample.Protect(inner);
        List<byte[]> packets = Sample.Packets(outer);
        packets.Where((_, i) => i % 3 == 0).ToList().ForEach(packet => packet[0] = 0);

        Sample.Join(packets).ShouldRestore(inner).ForeignPackets.Should().Be(0);
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.3)]
    public void Of_two_joined_files_the_first_is_restored_and_the_second_reported(double loss)
    {
        // They share their first stripes, so only the later ones tell them apart.
        byte[] content = Sample.Content(9000), other = [.. content[..5000], .. Sample.Content(4000, seed: 1)];
        byte[] first = Sample.Lose(Sample.Protect(content, stripeLength: 2000), loss);

        Sample.Join([first, Sample.Protect(other, stripeLength: 2000)])
            .ShouldRestore(content).ForeignPackets.Should().BePositive();
        Sample.Join([first, Sample.Protect([1])]).ShouldRestore(content).ForeignPosition.Should().Be(first.Length);
    }

    [Fact]
    public void Stray_packets_of_other_files_are_ignored()
    {
        byte[] content = Sample.Content(9000), file = Sample.Protect(content);
        byte[] other = Sample.Protect(Sample.Content(9000, seed: 1));
        int quarter = file.Length / 4;

        Sample.Join([other[..quarter], file[quarter..]]).ShouldRestore(content).ForeignPosition.Should().Be(0);
        Sample.Join([file[..1000], Sample.Protect([1]), file[1000..]]).ShouldRestore(content);
    }

    [Fact]
    public void Beyond_repair_says_how_much_is_missing_and_writes_no_wrong_byte()
    {
        byte[] content = [.. Sample.Content(50_001).Select(value => (byte)(value | 1))];
        byte[] damaged = Sample.Lose(Sample.Protect(content), 0.7);
        var output = new MemoryStream();

        Action decode = () => ProtectedFile.Decode(new MemoryStream(damaged), output);
        var (salvaged, report) = Sample.Salvage(damaged);

        decode.Should().Throw<DataLossException>().WithMessage($"*{report.MissingBytes} of 50001 bytes*");
        output.Length.Should().Be(0);
        salvaged.Count(value => value == 0).Should().Be((int)report.MissingBytes).And.BeInRange(20_000, 40_000);
        salvaged.Should().Equal(content, (got, sent) => got == sent || got == 0);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1000)]
    public void A_lost_stripe_becomes_zeros_and_stops_plain_decoding(int offset)
    {
        byte[] content = Sample.Content(3500);
        byte[] damaged = Sample.Join(
            Sample.Packets(Sample.Protect(content, stripeLength: 1000))
                .Where(packet => Sample.HeaderOf(packet).Offset != offset));
        var output = new MemoryStream();

        FluentActions.Invoking(() => ProtectedFile.Decode(new MemoryStream(damaged), output))
            .Should().Throw<DataLossException>().Which.Report.MissingBytes.Should().Be(1000);

        output.ToArray().Should().Equal(content[..offset]);
        Sample.Salvage(damaged).Content
            .Should().Equal([.. content[..offset], .. new byte[1000], .. content[(offset + 1000)..]]);
    }

    [Fact]
    public void A_file_cut_off_between_stripes_is_not_taken_for_whole()
    {
        byte[] file = Sample.Protect(Sample.Content(3500), stripeLength: 1000);

        byte[] cut = Sample.Join(Sample.Packets(file).Where(packet => !Sample.HeaderOf(packet).IsLast));
        RecoveryReport report = Sample.Salvage(cut).Report;

        (report.IsComplete, report.IsLengthKnown, report.Length).Should().Be((false, false, 2000));
        report.ToString().Should().Contain("from byte 2000");
    }

    [Fact]
    public void The_channel_flips_as_many_bits_as_it_should()
    {
        byte[] content = Sample.Content(100_000), file = Sample.Protect(content);
        var output = new MemoryStream();

        var (_, lost) = PacketChannel.Transmit(new MemoryStream(file), output, new SymmetricChannel(1e-4), seed: 1);

        file.Zip(output.ToArray(), (a, b) => int.PopCount(a ^ b)).Sum()
            .Should().BeCloseTo((int)(8e-4 * file.Length), 50);
        output.ToArray().ShouldRestore(content).LostPackets.Should().Be(lost);
    }

    [Fact]
    public void Options_that_a_file_cannot_record_are_refused()
    {
        static void Refuse(ProtectionOptions options, string parameter) =>
            FluentActions.Invoking(() => ProtectedFile.Encode(Stream.Null, Stream.Null, options))
                .Should().Throw<ArgumentException>().WithParameterName(parameter);

        Refuse(new() { Interleaver = Interleaver.FromIndices([1, 0]) }, "interleaver");
        Refuse(new() { BlockLength = 1 << 20 }, "blockLength");
        Refuse(new() { BlockLength = 1001, Interleaver = Interleaver.Qpp }, "blockLength");
        Refuse(new() { ChainLength = 1 }, "chainLength");
        Refuse(new() { Ensemble = Ensemble.Pic(0.25, memory: 1000) }, "memory");
        Refuse(new() { Ensemble = Ensemble.Ppc(0.99) }, "rate");
    }

    [Fact]
    public void Cancellation_stops_both_directions()
    {
        var cancelled = new CancellationToken(canceled: true);

        FluentActions.Invoking(() => ProtectedFile.Encode(Stream.Null, Stream.Null, cancellationToken: cancelled))
            .Should().Throw<OperationCanceledException>();
        FluentActions.Invoking(() => ProtectedFile.Decode(Stream.Null, Stream.Null, cancellationToken: cancelled))
            .Should().Throw<OperationCanceledException>();
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_megabyte_comes_back_from_forty_percent_loss_for_two_hundred_seeds()
    {
        byte[] content = Sample.Content(1_000_000), file = Sample.Protect(content);
        for (int seed = 0; seed < 200; seed++)
        {
            Sample.Lose(file, 0.4, seed).ShouldRestore(content, $"seed {seed}");
        }
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void A_large_file_survives_a_burst_in_its_tail_and_one_across_stripes()
    {
        const int Burst = 4 << 20;
        byte[] content = Sample.Content((16 << 20) + 5), file = Sample.Protect(content);
        int middle = file.Length / 2;

        file[..^Burst].ShouldRestore(content);
        ((byte[])[.. file[..(middle - 1000)], .. file[(middle - 1000 + Burst)..]]).ShouldRestore(content);
    }
}
