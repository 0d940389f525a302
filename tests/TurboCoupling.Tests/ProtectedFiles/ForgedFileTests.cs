using System.Buffers.Binary;
using System.IO.Hashing;

namespace TurboCoupling.Tests;

/// <summary>Files whose packets have the right checksums and the wrong content.</summary>
public sealed class ForgedFileTests
{
    private static readonly byte[] Content = Sample.Content(2000), File = Sample.Protect(Content);

    [Fact]
    public void Mutated_headers_give_the_content_or_a_failure_and_little_allocation()
    {
        int headerLength = Sample.HeaderOf(Sample.Packets(File)[0]).ToBytes().Length, failures = 0;
        var rng = new Rng(1);
        for (int trial = 0; trial < 1500; trial++)
        {
            List<byte[]> packets = Sample.Packets(Sample.Lose(File, trial % 2 * 0.2, trial));
            for (int edits = 1 + rng.NextBelow(3); edits > 0; edits--)
            {
                int position = Packet.HeadLength + rng.NextBelow(headerLength);
                byte value = (byte)(rng.NextBelow(3) == 0 ? 0xFF : rng.Next());
                packets.ForEach(packet => packet[position] = value);
            }

            byte[] forged = Sample.Join(packets.Select(Reseal));
            long before = GC.GetAllocatedBytesForCurrentThread();
            var output = new MemoryStream();
            try
            {
                ProtectedFile.Decode(new MemoryStream(forged), output);
                output.ToArray().Should().Equal(Content);
            }
            catch (DataLossException)
            {
                failures++;
            }

            (GC.GetAllocatedBytesForCurrentThread() - before).Should().BeLessThan(8 << 20);
        }

        failures.Should().BeInRange(1000, 1499);
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.3)]
    public void Wrong_symbols_are_caught(double loss)
    {
        List<byte[]> packets = Sample.Packets(Sample.Lose(File, loss));
        packets.ForEach(packet => packet[Packet.HeadLength + Sample.HeaderOf(packet).ToBytes().Length] ^= 1);

        RecoveryReport report = Sample.Salvage(Sample.Join(packets.Select(Reseal))).Report;

        (report.IsComplete, report.MissingBytes).Should().Be((false, Content.Length));
    }

    [Theory]
    [InlineData(Packet.SequentialVersion)]
    [InlineData(Packet.InterleavedVersion)]
    public void Packets_that_each_claim_a_huge_stripe_cost_nothing_and_cannot_fill_the_disk(byte version)
    {
        StripeHeader huge = Sample.HeaderOf(Sample.Packets(File)[0]) with
        {
            Length = StripeHeader.MaxLength,
            PacketCount = 50_000,
            PacketSymbols = StripeHeader.MaxPacketSymbols,
            IsLast = false,
            Version = version,
        };
        byte[] forged = Sample.Join(Enumerable.Range(1, 1000).Select(i => Forge(huge with { Offset = (long)i << 40 })));
        long before = GC.GetAllocatedBytesForCurrentThread();

        RecoveryReport report = ProtectedFile.Salvage(new MemoryStream(forged), Stream.Null);

        (GC.GetAllocatedBytesForCurrentThread() - before).Should().BeLessThan(32 << 20);
        report.ReceivedPackets.Should().Be(1000);
        report.WrittenBytes.Should().BeLessThan(100 << 20);
    }

    [Fact]
    public void Mutated_headers_under_noise_give_the_content_or_a_failure()
    {
        int headerLength = Sample.HeaderOf(Sample.Packets(File)[0]).ToBytes().Length, failures = 0;
        var rng = new Rng(2);
        for (int trial = 0; trial < 80; trial++)
        {
            List<byte[]> packets = Sample.Packets(File);
            int position = Packet.HeadLength + rng.NextBelow(headerLength), bit = 1 << rng.NextBelow(8);
            packets.ForEach(packet => packet[position] ^= (byte)bit);
            var output = new MemoryStream();
            try
            {
                ProtectedFile.Decode(new MemoryStream(Sample.Flip(Sample.Join(packets), 0.02, trial)), output);
                output.ToArray().Should().Equal(Content);
            }
            catch (Exception error) when (error is DataLossException or InvalidDataException)
            {
                output.Length.Should().BeOneOf(0, Content.Length);
                failures++;
            }
        }

        failures.Should().BeInRange(40, 79);
    }

    [Fact]
    public void Another_content_under_the_same_headers_is_not_taken_for_this_one()
    {
        // The packets of another message form a perfect codeword, which only the digest can refuse.
        StripeHeader header = Sample.HeaderOf(Sample.Packets(File)[0]);
        StripeCode code = StripeCode.TryDraw(header, null);
        uint[] message = new uint[code.PaddedSymbols];
        byte[] digest = StripeDigest.Compute(StripeDigest.Start, Content, isLast: true);
        header.Message.Compose(Sample.Content(2000, seed: 1), digest, message);
        byte[] forged = new StripeEncoder().Encode(header, code, message).ToArray();

        var (content, report) = Sample.Salvage(Sample.Flip(forged, 0.02));

        (report.Condition, report.MissingBytes).Should().Be((FileCondition.Lost, 2000));
        content.Should().Equal(new byte[2000]);
    }

    [Fact]
    public void Preambles_that_overlap_are_not_taken_for_whole_packets()
    {
        byte[] packet = Sample.Packets(Sample.Protect(Sample.Content(100_000)))[0];

        RecoveryReport report = Sample.Salvage(Sample.Join(Enumerable.Repeat(packet[..48], 3000))).Report;

        (report.Condition, report.DamagedPackets).Should().Be((FileCondition.Lost, 0));
    }

    [Fact]
    public void A_later_version_is_named()
    {
        List<byte[]> packets = Sample.Packets(File);
        packets.ForEach(packet => packet[4] = 3);

        FluentActions.Invoking(() => Sample.Salvage(Sample.Join(packets.Select(Reseal))))
            .Should().Throw<InvalidDataException>().WithMessage("*version 3*later release*");
    }

    [Fact]
    public void Another_kind_of_file_is_told_from_one_that_lost_every_packet()
    {
        FluentActions.Invoking(() => Sample.Salvage(Content))
            .Should().Throw<InvalidDataException>().WithMessage("*not a protected file*");
        Sample.Salvage([]).Report.IsComplete.Should().BeFalse();
        Sample.Salvage(File[..20]).Report.ToString().Should().Contain("no intact packet");
        ProtectedFile.HasPacket(File.AsSpan(1, 4096)).Should().BeTrue();
        ProtectedFile.HasPacket(File.AsSpan(0, 20)).Should().BeFalse();
    }

    private static byte[] Reseal(byte[] packet)
    {
        BinaryPrimitives.WriteUInt32LittleEndian(packet.AsSpan(^4), Crc32.HashToUInt32(packet.AsSpan(..^4)));
        return packet;
    }

    private static byte[] Forge(StripeHeader header)
    {
        byte[] symbolsAndChecksum = new byte[(header.PacketSymbols * sizeof(uint)) + Packet.ChecksumLength];
        byte[] packet = [.. new byte[Packet.HeadLength], .. header.ToBytes(), .. symbolsAndChecksum];
        Packet.Seal(packet, header.Version, index: 0);
        return packet;
    }
}
