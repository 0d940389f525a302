using CsCheck;

namespace TurboCoupling.Tests;

public sealed class OuterParityTests
{
    [Fact]
    public void Any_three_erasures_are_repaired_and_more_are_never_repaired_wrongly()
    {
        var random = new PCG(1, 1);
        for (int trial = 0; trial < 2000; trial++)
        {
            int data = Gen.Int[4, 300].Generate(random, null, out _);
            var parity = new OuterParity(data);
            uint[] sent = [.. Gen.UInt.Uniform.Array[data].Generate(random, null, out _), .. new uint[parity.Length]];
            parity.Encode(sent);
            bool few = trial % 2 == 0;
            Gen<int[]> positions = few ? Gen.Int[0, data - 1].Array[3] : Gen.Int[0, sent.Length - 1].Array[4, 40];
            int[] lost = positions.Generate(random, null, out _);
            bool[] erased = [.. sent.Select((_, i) => lost.Contains(i))];
            uint[] symbols = [.. sent.Select((symbol, i) => erased[i] ? 0 : symbol)];

            parity.Repair(symbols, erased);

            symbols.Should().Equal(sent.Select((symbol, i) => erased[i] ? 0 : symbol));
            (few && erased.Contains(true)).Should().BeFalse();
        }
    }

    [Fact]
    public void It_removes_the_floor_of_the_papers_code_with_a_random_interleaver()
    {
        Ensemble paper = Ensemble.Pic(0.25).WithRate(0.5);
        var options = new ProtectionOptions { Ensemble = paper, Interleaver = Interleaver.Random };
        byte[] content = Sample.Content(300_000), file = Sample.Protect(content, options);
        StripeCode code = StripeCode.TryDraw(Sample.FirstStripe(file).Header, null);
        var repair = new ErasureRepair(default);
        int leftByTurboCode = 0;
        for (int seed = 0; seed < 5; seed++)
        {
            byte[] damaged = Sample.Lose(file, 0.4, seed);
            Symbols message = repair.DecodeFrames(code, Sample.FirstStripe(damaged).IntactSymbols(), code.Frames).Value;
            leftByTurboCode += message.Erased.Span[..code.Message.DataSymbols].Count(true);

            damaged.ShouldRestore(content);
        }

        leftByTurboCode.Should().BePositive("there must be a floor to remove");
    }
}
