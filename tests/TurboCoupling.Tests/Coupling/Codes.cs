using CsCheck;

namespace TurboCoupling.Tests;

/// <summary>Generators of small codes of every kind, for property tests.</summary>
internal static class Codes
{
    public static readonly Gen<RscCode> Component = Gen
        .OneOf("5/7", "5/7", "15/13", "7/5", "1/3", "17/13", "3/5", "7/3", "21/37", "33/23")
        .Select(RscCode.Parse);

    public static Gen<CoupledCode> Small(int maxBlockLength) =>
        Gen.Frequency((7, Drawn(maxBlockLength)), (1, OfNoScheme(maxBlockLength)));

    /// <summary>Those whose blocks are turbo codes, with floors that are searched.</summary>
    public static Gen<CoupledCode> Parallel(this Gen<CoupledCode> codes) =>
        codes.Where(code => code.Ensemble.Construction.IsParallel);

    public static Gen<CoupledCode> Drawn(int maxBlockLength) =>
        from scheme in Gen.Enum<Scheme>()
        from memory in Gen.Int[1, 3]
        from lambda in Gen.OneOf(0.125, 0.25, 0.4)
        from repetition in Gen.Int[2, 4]
        from shortening in Gen.OneOf(0, 0, 0.125)
        from rho in Gen.OneOf(1, 1, 0.6, 0.2)
        from mask in Gen.OneOf(null, null, null, "10,01", "11000")
        from upper in Component
        from lower in Component
        from strong in Gen.Bool
        from isLifted in Gen.OneOf(false, false, maxBlockLength >= 32 * Lifting.Lanes)
        let step = isLifted ? Lifting.Lanes : 1
        from blockLength in Gen.Int[24, maxBlockLength / step].Select(rows => rows * step)
        from extraBlocks in Gen.Int[0, 3]
        from tails in Gen.Bool
        from seed in Gen.Long
        let coupled = scheme switch
        {
            Scheme.Turbo => Ensemble.Turbo(),
            Scheme.Pic => Ensemble.Pic(lambda, memory),
            Scheme.Ppc => Ensemble.Ppc(2 * lambda, memory)
                .WithTermination(strong ? Termination.Strong : Termination.Paper),
            Scheme.ScPcc => Ensemble.ScPcc(memory),
            Scheme.GscPcc => Ensemble.GscPcc(2 * lambda / repetition, repetition, memory),
            Scheme.ScScc => Ensemble.ScScc(memory),
            Scheme.ScBcc => Ensemble.ScBcc(memory),
            Scheme.HscBcc => Ensemble.HscBcc(delay: 1 + memory),
            _ => throw new NotSupportedException($"{scheme} needs a case here."),
        }
        let coded = coupled.Construction.OwnCode is null ? coupled.WithCode(upper, lower) : coupled
        let ensemble = coded.WithShortening(shortening).WithRho(rho)
        let masks = mask is null ? null : PuncturingMask.Parse(mask)
        select new CoupledCode(
            masks is not null && ensemble.Takes(masks) ? ensemble.WithPuncturing(masks) : ensemble,
            blockLength,
            Math.Max(1, 2 * (ensemble.Memory - ensemble.ClosingBlocks)) + extraBlocks,
            isLifted ? Interleaver.Random.Lifted() : Interleaver.Random,
            seed,
            tails);

    /// <summary>
    /// Two or three trellises of unequal length, which read bits at random, shared parities among them.
    /// </summary>
    public static Gen<CoupledCode> OfNoScheme(int maxBlockLength) =>
        from encoders in Gen.Select(Component, Gen.Int[20, maxBlockLength]).Array[2, 3]
        where encoders.Max(encoder => encoder.Item2) <= 4 * encoders.Min(encoder => encoder.Item2)
        from memory in Gen.Int[1, 3]
        from tails in Gen.Bool
        from seed in Gen.Long
        let shape = new BlockShape(encoders.Min(encoder => encoder.Item2) / 2, tails, encoders)
        select new CoupledCode(Ensemble.ScPcc(memory), RandomGraph(shape, memory, new Rng(seed)), 3, seed);

    /// <summary>Checks a property on a fixed series of cases, so that every run tests the same ones.</summary>
    public static void ForAll<T>(this Gen<T> cases, int count, Action<T> property)
    {
        var source = new PCG(stream: 1, seed: 2024);
        for (int i = 0; i < count; i++)
        {
            property(cases.Generate(source, null, out _));
        }
    }

    private static CodeGraph RandomGraph(BlockShape shape, int memory, Rng rng)
    {
        int shared = shape.Information / memory, sources = shape.Information + (shape.Information / 2);
        int[][] inherited = [.. Enumerable.Range(0, memory).Select(_ => rng.Choose(shared, 0, sources))];
        int[] bits =
            [.. Enumerable.Range(0, shape.Information), .. Enumerable.Range(shape.Zero, 1 + (memory * shared))];
        int[][] inputs = Array.ConvertAll(
            shape.Trellises.ToArray(),
            trellis => Enumerable.Range(0, trellis.Length).Select(_ => bits[rng.NextBelow(bits.Length)]).ToArray());
        bits[(shape.Information + 1)..].CopyTo(inputs[^1], 0);
        int checks = shape.OwnBits - shape.Information;
        return new CodeGraph(shape, inputs, inherited, rng.Choose(checks / 2, shape.Information, checks));
    }
}
