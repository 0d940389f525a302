using System.Numerics.Tensors;
using CsCheck;

namespace TurboCoupling.Tests;

[Trait("Category", "Simd")]
public class ErasureEngineTests
{
    [Fact]
    public void A_folded_pattern_leaves_what_a_real_word_leaves() => ErasureDecoderTests.Cases(1500).ForAll(60, test =>
    {
        var (code, options, epsilon) = test;
        var engine = new FoldedErasureEngine(code, options, fixedCode: true);
        var worker = (FoldedErasureEngine.Worker)engine.CreateWorker();
        double[] points = [0.9 * epsilon, epsilon, 0.8 * epsilon];
        var outcomes = new FrameOutcome[points.Length * engine.BatchSize];

        worker.Run(batch: 3, points, outcomes, default);

        for (int point = 0; point < points.Length; point++)
        {
            bool[] erased = [.. Enumerable.Range(0, code.ChainLength).SelectMany(block =>
            {
                ulong[] cells = BitRows.Words(worker.Erasures(block, points[point], worker.FrameSeed(3, 0))).ToArray();
                return Sent(code, block).Select(position => BitRows.Get(cells, worker.Folding.Cell(position)) == 1);
            })];
            outcomes[point * engine.BatchSize]
                .Should().Be(EncodeEraseDecode(code, options, erased), $"{code} {options}");
        }
    });

    [Fact]
    public void A_sliced_pattern_leaves_what_a_real_word_leaves() => ErasureDecoderTests.Cases(300)
        .Where(test => SlicedErasureEngine.Suits(test.Code))
        .ForAll(25, test =>
        {
            var (code, options, epsilon) = test;
            var worker = (SlicedErasureEngine.Worker)new SlicedErasureEngine(code, options, fixedCode: true)
                .CreateWorker();
            var outcomes = new FrameOutcome[BitRows.Lanes];

            worker.Run(batch: 3, [epsilon], outcomes, default);

            ulong[] cells = BitRows.Words(worker.Erasures(code.Layout, epsilon, 3)).ToArray();
            foreach (int lane in new[] { 0, 63, 64, 130, 255 })
            {
                bool[] erased =
                    [.. Sent(code, 0).Select(position => BitRows.Get(cells, (position * BitRows.Lanes) + lane) == 1)];
                outcomes[lane].Should().Be(EncodeEraseDecode(code, options, erased), $"{code} {options}");
            }
        });

    [Theory]
    [InlineData(0)]
    [InlineData(0.00003)]
    [InlineData(0.3)]
    [InlineData(0.63517)]
    [InlineData(1)]
    public void Erasures_have_the_asked_probability_and_shrink_with_it(double epsilon)
    {
        BitRows erased = new(20_000), fewer = new(20_000);
        ErasureSampler.Fill(erased.All, epsilon, seed: 1);
        ErasureSampler.Fill(fewer.All, epsilon * 0.99, seed: 1);

        double cells = erased.Count * BitRows.Lanes;
        (TensorPrimitives.PopCount<ulong>(BitRows.Words(erased.All)) / cells)
            .Should().BeApproximately(epsilon, 4 * Math.Sqrt(epsilon * (1 - epsilon) / cells));
        fewer.All.ToArray().Zip(erased.All.ToArray()).Count(rows => (rows.First & ~rows.Second) != default)
            .Should().Be(0);
    }

    private static int[] Sent(CoupledCode code, int block) =>
        [.. code.Layout.Information(block), .. code.Layout.SentChecks];

    private static FrameOutcome EncodeEraseDecode(CoupledCode code, DecoderOptions options, bool[] erased)
    {
        byte[] codeword = code.Encode(Bit.Random((int)code.InformationLength, code.Seed));
        byte[] received = [.. codeword.Select((bit, i) => erased[i] ? Bit.Erased : bit)];
        byte[] decoded = new ErasureDecoder(code, options).Decode(received);
        int[] lost = [.. Enumerable.Range(0, code.ChainLength)
            .Select(block => decoded[code.Layout.InformationRange(block)].Count(bit => bit == Bit.Erased))];
        return new FrameOutcome(lost.Sum(), lost.Count(bits => bits > 0));
    }
}
