using System.Numerics;
using CsCheck;

namespace TurboCoupling.Tests;

/// <summary>Codes that are small enough to list, and their codewords by brute force.</summary>
internal static class PlainWords
{
    /// <summary>Every scheme, with at most 18 information bits in a frame.</summary>
    public static readonly Gen<CoupledCode> TinyCodes = (
        from scheme in Gen.Enum<Scheme>().Where(each => Construction.Of(each).IsParallel)
        from memory in Gen.Int[1, 2]
        from lambda in Gen.OneOf(0.34, 0.5)
        from shortening in Gen.OneOf(0, 0, 0.2)
        from rho in Gen.OneOf(1, 1, 0.6, 0.3)
        from mask in Gen.OneOf(null, null, "10,01", "100")
        from upper in Codes.Component
        from lower in Codes.Component
        from blockLength in scheme == Scheme.Turbo ? Gen.Int[6, 18] : Gen.Int[5, 9]
        from chainLength in Gen.Int[1, 4]
        from tails in Gen.Bool
        from seed in Gen.Long
        let coupled = scheme switch
        {
            Scheme.Turbo => Ensemble.Turbo().WithShortening(shortening),
            Scheme.ScPcc => Ensemble.ScPcc(memory).WithShortening(shortening),
            _ => Ensemble.Create(scheme, lambda, memory),
        }
        let ensemble = coupled.WithRho(rho).WithCode(upper, lower)
        select new CoupledCode(
            mask is null ? ensemble : ensemble.WithPuncturing(PuncturingMask.Parse(mask)),
            blockLength,
            Math.Max(chainLength, 2 * (ensemble.Memory - ensemble.ClosingBlocks)),
            seed: seed,
            tails: tails)).Where(code => code.InformationLength <= 18);

    /// <summary>All weights but 0, through the real encoder and a Gray code.</summary>
    public static WeightCount[] Spectrum(CoupledCode code)
    {
        int length = (int)code.InformationLength;
        BigInteger[] rows = [.. Enumerable.Range(0, length).Select(one =>
            code.Encode([.. Enumerable.Range(0, length).Select(i => (byte)(i == one ? 1 : 0))])
                .Aggregate(BigInteger.Zero, (bits, bit) => (bits << 1) | bit))];
        var counts = new SortedDictionary<int, WeightCount>();
        BigInteger word = 0;
        for (int i = 1; i < 1 << length; i++)
        {
            word ^= rows[int.TrailingZeroCount(i)];
            int weight = (int)BigInteger.PopCount(word), ones = int.PopCount(i ^ (i >> 1));
            WeightCount old = counts.GetValueOrDefault(weight);
            counts[weight] = new(weight, old.Multiplicity + 1, old.InformationWeight + ones, IsExact: true);
        }

        return [.. counts.Values];
    }

    /// <summary>A frame with ones at the sent bits of a word's translate.</summary>
    public static byte[] Frame(CoupledCode code, Word word, int start)
    {
        byte[] frame = new byte[code.CodewordLength];
        foreach (long bit in word.Bits)
        {
            (int block, int number) = (start + ChainBit.Block(bit), ChainBit.Number(bit));
            int information = code.BlockInformationLength(block);
            int index = number < information ? number : information + code.Graph.SentParities.IndexOf(number);
            (number < information || index >= information).Should().BeTrue("a word has only bits that are sent");
            frame[code.Layout.CodewordStart(block) + index] = 1;
        }

        return frame;
    }

    public static byte[] Information(CoupledCode code, byte[] frame) =>
    [
        .. Enumerable.Range(0, code.BlockCount)
            .SelectMany(block => frame[code.Layout.CodewordRange(block)][..code.BlockInformationLength(block)]),
    ];
}
