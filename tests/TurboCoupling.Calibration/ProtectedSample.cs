namespace TurboCoupling.Calibration;

/// <summary>Makes and damages the protected files that calibrations measure.</summary>
internal static class ProtectedSample
{
    public static byte[] Create(int length, double rate, long seed)
    {
        byte[] content = [.. Enumerable.Range(0, length).Select(i => (byte)Rng.Derive(seed, i))];
        var file = new MemoryStream();
        ProtectedFile.Encode(new MemoryStream(content), file, new() { Ensemble = ProtectionOptions.EnsembleFor(rate) });
        return file.ToArray();
    }

    public static byte[] Flip(byte[] file, double crossover, long seed)
    {
        var flipped = new MemoryStream();
        PacketChannel.Transmit(new MemoryStream(file), flipped, new SymmetricChannel(crossover), seed);
        return flipped.ToArray();
    }

    public static ReceivedStripe FirstStripe(byte[] file)
    {
        using var input = new InputWindow(new(new MemoryStream(file), IsAsync: false, default), Stream.Null);
        return StreamAccess.Result(new StripeCollector(input, null).NextAsync())!;
    }
}
