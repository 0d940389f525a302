using System.Globalization;

namespace TurboCoupling.Calibration;

internal sealed class SoftRepairTuning : ICalibration
{
    private const int Length = 1_000_000;

    public string Purpose => "The window and the a-priori LLRs with which flipped bits in a protected file are decoded";

    public void Run(double effort)
    {
        CompareWindows((int)Math.Ceiling(64 * effort));
        ComparePriors((int)Math.Ceiling(10 * effort));
    }

    private static void CompareWindows(int frames)
    {
        CoupledCode code = new StripePlanner(new ProtectionOptions()).Plan(Length).Code;
        double[] crossovers = [0.09, 0.093, 0.096];
        int inUse = LaneDecoder.WindowPerConstraintLength * (code.Ensemble.Memory + 1);
        Console.WriteLine($"{code}; window in use: {inUse}");
        Console.WriteLine($"BER and iterations a block at {string.Join(", ", crossovers)}, in {frames} frames:");
        foreach (int? window in (int?[])[inUse / 2, inUse, 2 * inUse, null])
        {
            var options = new SimulationOptions
            {
                Channel = ChannelKind.Bsc,
                Decoder = new() { Algorithm = SoftAlgorithm.MaxLog, LlrScale = 1, Window = window },
                FixedCode = true,
                Frames = frames,
                FrameErrors = 0,
            };
            var points = new Simulator(code, options).Run(crossovers)
                .Select(point => $"{point.Ber.Value:E1} {point.IterationsPerBlock,6:F1}");
            string name = window?.ToString(CultureInfo.InvariantCulture) ?? "all";
            Console.WriteLine($"  window {name,3}: {string.Join("   ", points)}");
        }
    }

    // Only a high rate has an error floor that shows in a few files.
    private static void ComparePriors(int files)
    {
        const double Rate = 0.9, Crossover = 0.006;
        float[] priors = [1, .. OuterSyndrome.PriorLlrs.Order(), 10];
        int[] cleared = new int[priors.Length];
        int floors = 0;
        byte[] file = ProtectedSample.Create(Length, Rate, seed: 1);
        var decoder = new LaneDecoder(default);
        for (int seed = 0; seed < files; seed++)
        {
            ReceivedStripe stripe = ProtectedSample.FirstStripe(ProtectedSample.Flip(file, Crossover, seed));
            StripeCode code = StripeCode.TryDraw(stripe.Header, null)!;
            NoisyPacket[] noisy = NoisyPacket.Of(stripe, PreambleNoise.Estimate(stripe), WipedSymbols.Of(stripe));
            var received = new PacketLlrs(code, stripe.IntactSymbols(), noisy);
            OuterSyndrome Decode(int byteIndex, OuterSyndrome? before)
            {
                uint[] message = new uint[code.PaddedSymbols];
                decoder.Decode(code, received, before);
                decoder.Posteriors.Decide(message, byteIndex);
                return new OuterSyndrome(code.Message.Parity, message, byteIndex);
            }

            for (int byteIndex = 0; byteIndex < sizeof(uint); byteIndex++)
            {
                received.Collect(byteIndex);
                if (Decode(byteIndex, null) is { IsFloor: true, IsClean: false } floor)
                {
                    floors++;
                    for (int i = 0; i < priors.Length; i++)
                    {
                        cleared[i] += Decode(byteIndex, floor with { PriorLlr = priors[i] }).IsClean ? 1 : 0;
                    }
                }
            }
        }

        Console.WriteLine(
            $"Rate {Rate}, crossover {Crossover}: {floors} of {files * sizeof(uint)} groups of 8 codewords end in a "
            + $"floor. In use, in turn: {string.Join(", ", OuterSyndrome.PriorLlrs)}");
        foreach ((float prior, int count) in priors.Zip(cleared))
        {
            Console.WriteLine($"  one attempt with the LLR {prior,2} clears {count}");
        }
    }
}
