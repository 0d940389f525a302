namespace TurboCoupling.Tests;

/// <summary>Makes, damages and restores protected files in memory.</summary>
internal static class Sample
{
    /// <summary>Content that is the same in every release.</summary>
    public static byte[] Content(int length, long seed = 0) =>
        [.. Enumerable.Range(0, length).Select(i => (byte)Rng.Derive(seed, i))];

    /// <summary>Protects content stripe after stripe, in stripes much shorter than usual if asked.</summary>
    public static byte[] Protect(byte[] content, ProtectionOptions options = null, int stripeLength = 0) =>
        Interleave(content, stripeLength, (options ?? new()) with { IsSequential = true });

    public static byte[] Interleave(byte[] content, int stripeLength, ProtectionOptions options = null)
    {
        var output = new MemoryStream();
        StreamAccess.Result(ProtectAsync(new MemoryStream(content), output, stripeLength, false, options));
        return output.ToArray();
    }

    public static ValueTask<ProtectionReport> ProtectAsync(
        Stream content, Stream output, int stripeLength, bool isAsync, ProtectionOptions options = null) =>
        new ContentProtector(options ?? new(), new(output, isAsync, default), null) { StripeLength = stripeLength }
            .ProtectAsync(new(content, isAsync, default));

    public static ProtectionOptions AtRate(double rate) => new() { Ensemble = ProtectionOptions.EnsembleFor(rate) };

    /// <summary>Flips bits whatever they belong to, without the code under test.</summary>
    public static byte[] Flip(byte[] file, double crossover, long seed = 0)
    {
        byte[] flipped = [.. file];
        var rng = new Rng(seed);
        double Gap() => Math.Floor(Math.Log(1 - rng.NextDouble()) / Math.Log(1 - crossover));
        for (double bit = Gap(); bit < 8.0 * file.Length; bit += 1 + Gap())
        {
            flipped[(int)(bit / 8)] ^= (byte)(1 << (int)((long)bit % 8));
        }

        return flipped;
    }

    public static byte[] Hole(byte[] file, int start, int length, bool cut) =>
        [.. file[..start], .. new byte[cut ? 0 : length], .. file[(start + length)..]];

    public static byte[] Shuffle(byte[] file, long seed = 0)
    {
        byte[][] packets = [.. Packets(file)];
        new Rng(seed).Shuffle<byte[]>(packets);
        return Join(packets);
    }

    public static RecoveryReport Verify(byte[] file) => ProtectedFile.Verify(new MemoryStream(file));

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

    public static List<byte[]> Packets(byte[] file) =>
        [.. PacketChannel.Packets(new MemoryStream(file), null, default).Select(packet => packet.ToArray())];

    public static StripeHeader HeaderOf(byte[] packet) => StripeHeader.TryRead(new Packet(packet));

    /// <summary>The first stripe of a file, as a decoder gets it.</summary>
    public static ReceivedStripe FirstStripe(byte[] file)
    {
        using var input = new InputWindow(new(new MemoryStream(file), IsAsync: false, default), Stream.Null);
        return StreamAccess.Result(new StripeCollector(input, null).NextAsync());
    }

    public static byte[] Join(IEnumerable<byte[]> packets) => [.. packets.SelectMany(packet => packet)];
}
