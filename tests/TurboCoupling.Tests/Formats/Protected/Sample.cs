namespace TurboCoupling.Tests;

/// <summary>Makes, damages and restores protected files in memory.</summary>
internal static class Sample
{
    /// <summary>Content that is the same in every release.</summary>
    public static byte[] Content(int length, long seed = 0) =>
        [.. Enumerable.Range(0, length).Select(i => (byte)Rng.Derive(seed, i))];

    /// <summary>Protects content, in spans much shorter than usual if asked.</summary>
    public static byte[] Protect(byte[] content, ProtectionOptions options = null, int? spanLength = null)
    {
        var output = new MemoryStream();
        var planner = new SpanPlanner(options ?? new ProtectionOptions());
        new ContentProtector(planner, spanLength ?? planner.SpanLength, output)
            .Protect(new MemoryStream(content), null, default);
        return output.ToArray();
    }

    public static byte[] Lose(byte[] file, double epsilon, long seed = 0)
    {
        var output = new MemoryStream();
        PacketChannel.Transmit(new MemoryStream(file), output, new ErasureChannel(epsilon), seed);
        return output.ToArray();
    }

    public static (byte[] Content, RecoveryReport Report) Salvage(byte[] file)
    {
        var output = new MemoryStream();
        RecoveryReport report = ProtectedFile.Salvage(new MemoryStream(file), output);
        return (output.ToArray(), report);
    }

    public static RecoveryReport ShouldRestore(this byte[] file, byte[] content, string because = "")
    {
        var (restored, report) = Salvage(file);
        report.IsComplete.Should().BeTrue($"{because} ({report})");
        restored.AsSpan().SequenceEqual(content).Should().BeTrue(because);
        return report;
    }

    public static List<byte[]> Packets(byte[] file)
    {
        var scanner = new PacketScanner(new MemoryStream(file), null, default);
        var packets = new List<byte[]>();
        while (scanner.TryNext(out Packet packet))
        {
            packets.Add(packet.Bytes.ToArray());
        }

        return packets;
    }

    public static SpanHeader HeaderOf(byte[] packet) => SpanHeader.TryRead(new Packet(packet).Body);

    public static byte[] Join(IEnumerable<byte[]> packets) => [.. packets.SelectMany(packet => packet)];
}
