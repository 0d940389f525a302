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
            bool[] erased = [.. Enumerable.Range(0, code.BlockCount).SelectMany(block =>
            {
                ulong[] cells = BitRows.Words(worker.Erasures(block, points[point], worker.FrameSeed(3, 0))).ToArray();
                return Sent(worker.Map, block).Select(cell => BitRows.Get(cells, cell) == 1);
            })];
            outcomes[point * engine.BatchSize]
                .Should().Be(EncodeEraseDecode(code, options, erased), $"{code} {options}");
        }
    });

    [Fact]
    public void A_sliced_pattern_leaves_what_a_real_word_leaves() => ErasureDecoderTests.Cases(300)
        .Where(test => test.Code.Ensemble.Scheme == Scheme.Turbo)
        .ForAll(25, test =>
        {
            var (chain, options, epsilon) = test;
            var code = new CoupledCode(chain.Ensemble, chain.BlockLength, seed: chain.Seed, tails: chain.HasTails);
            var worker = (SlicedErasureEngine.Worker)new SlicedErasureEngine(code, options, fixedCode: true)
                .CreateWorker();
            var outcomes = new FrameOutcome[BitRows.Lanes];

            worker.Run(batch: 3, [epsilon], outcomes, default);

            ulong[] cells = BitRows.Words(worker.Erasures(epsilon, 3)).ToArray();
            foreach (int lane in new[] { 0, 63, 64, 130, 255 })
            {
                bool[] erased =
                    [.. Sent(worker.Map, 0).Select(cell => BitRows.Get(cells, (cell * BitRows.Lanes) + lane) == 1)];
                outcomes[lane].Should().Be(EncodeEraseDecode(code, options, erased), $"{code} {options}");
            }
        });

    // Small draws differ even in their planes and in whether they are paired.
    [Theory]
    [InlineData(ChannelKind.Bec, 0.5)]
    [InlineData(ChannelKind.Awgn, 0)]
    public void A_worker_that_has_seen_other_draws_counts_like_a_new_one(ChannelKind channel, double point) =>
        Codes.Drawn(30).ForAll(25, code =>
        {
            FrameEngine engine = new FrameFormat(code).CreateEngine(new() { Channel = channel });
            IFrameWorker used = engine.CreateWorker();
            FrameOutcome[] outcomes = new FrameOutcome[engine.BatchSize], fresh = new FrameOutcome[engine.BatchSize];
            for (int batch = 0; batch < 3; batch++)
            {
                used.Run(batch, [point], outcomes, default);
            }

            engine.CreateWorker().Run(2, [point], fresh, default);
            outcomes.Should().Equal(fresh, $"{code}");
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

    private static int[] Sent(CellMap map, int block) => [.. map.Information(block), .. map.SentParities()];

    private static FrameOutcome EncodeEraseDecode(CoupledCode code, DecoderOptions options, bool[] erased)
    {
        byte[] codeword = code.Encode(Bit.Random((int)code.InformationLength, code.Seed));
        byte[] received = [.. codeword.Select((bit, i) => erased[i] ? Bit.Erased : bit)];
        byte[] decoded = new ErasureDecoder(code, options).Decode(received);
        int[] lost = [.. Enumerable.Range(0, code.BlockCount)
            .Select(block => decoded[code.Layout.InformationRange(block)].Count(bit => bit == Bit.Erased))];
        return new FrameOutcome(lost.Sum(), lost.Count(bits => bits > 0));
    }
}
