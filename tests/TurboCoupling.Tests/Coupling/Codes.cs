using CsCheck;

namespace TurboCoupling.Tests;

/// <summary>Generators of small codes of every kind, for property tests.</summary>
internal static class Codes
{
    public static readonly Gen<RscCode> Component = Gen
        .OneOf("5/7", "5/7", "15/13", "7/5", "1/3", "17/13", "3/5", "7/3", "21/37", "33/23")
        .Select(RscCode.Parse);

    public static Gen<CoupledCode> Small(int maxBlockLength) =>
        from scheme in Gen.OneOf(Scheme.Turbo, Scheme.Pic, Scheme.Ppc)
        from memory in Gen.Int[1, 3]
        from lambda in Gen.OneOf(0.125, 0.25, 0.4)
        from shortening in Gen.OneOf(0, 0, 0.125)
        from rho in Gen.OneOf(1, 1, 0.6, 0.2)
        from upper in Component
        from lower in Component
        from strong in Gen.Bool
        from blockLength in Gen.Int[24, maxBlockLength]
        from extraBlocks in Gen.Int[0, 3]
        from tails in Gen.Bool
        from seed in Gen.Long
        let ensemble = scheme switch
        {
            Scheme.Pic => Ensemble.Pic(lambda, memory),
            Scheme.Ppc => Ensemble.Ppc(2 * lambda, memory)
                .WithTermination(strong ? Termination.Strong : Termination.Paper),
            _ => Ensemble.Turbo(),
        }
        select new CoupledCode(
            ensemble.WithShortening(shortening).WithRho(rho).WithCode(upper, lower),
            blockLength,
            Math.Max(1, 2 * ensemble.Memory) + extraBlocks,
            seed: seed,
            tails: tails);

    /// <summary>Checks a property on a fixed series of cases, so that every run tests the same ones.</summary>
    public static void ForAll<T>(this Gen<T> cases, int count, Action<T> property)
    {
        var source = new PCG(stream: 1, seed: 2024);
        for (int i = 0; i < count; i++)
        {
            property(cases.Generate(source, null, out _));
        }
    }
}
