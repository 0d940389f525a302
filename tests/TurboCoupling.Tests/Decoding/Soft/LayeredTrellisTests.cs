using CsCheck;

namespace TurboCoupling.Tests;

/// <summary>The layered decoder on a code of one trellis, where a total is the input plus one extrinsic.</summary>
[Trait("Category", "Simd")]
public class LayeredTrellisTests
{
    // MAP takes exp and log with straight lines. Max-log rounds each LLR to 1/23, and an extrinsic sums a dozen.
    [Theory]
    [InlineData(SoftAlgorithm.Map, "ext_logmap", 0.15)]
    [InlineData(SoftAlgorithm.MaxLog, "ext_maxlog", 0.2)]
    public void Matches_the_reference_vectors(SoftAlgorithm algorithm, string column, double precision)
    {
        foreach ((RscCode code, double[] input, double[] parity, double[] expected)
            in SoftBcjrTests.ReferenceVectors(column))
        {
            double[] found = Extrinsics(code, input, parity, terminated: true, algorithm, new SoftLanes(1, 16));
            SoftBcjrTests.ShouldBeNear(found, expected, precision, clip: 12);
        }
    }

    [Fact]
    public void Every_split_of_the_lanes_reaches_the_plain_extrinsics() => Gen
        .Select(
            Codes.Component, Gen.Int[6, 300], Gen.Bool, Gen.Enum<SoftAlgorithm>(), Gen.OneOf(1, 2, 4, 8, 16), Gen.Int)
        .ForAll(60, test =>
        {
            var (code, steps, terminated, algorithm, frames, seed) = test;
            (double[] input, double[] parity) = SoftBcjrTests.RandomLlrs(steps, seed);
            bool isMap = algorithm == SoftAlgorithm.Map;
            var lanes = new SoftLanes((isMap || seed % 2 == 0 ? SoftRows.Lanes : SoftRows.WideLanes) / frames, frames);

            double[] found = Extrinsics(code, input, parity, terminated, algorithm, lanes);

            double[] expected = PlainBcjr.Run(code, input, parity, terminated, algorithm).Input;
            SoftBcjrTests.ShouldBeNear(found, expected, isMap ? 0.15 : 1e-4, clip: 12);
        });

    [Fact]
    public void The_approximate_exp_has_no_bias()
    {
        double unit = Math.Log(2) / (1 << MapMetric.FractionBits);
        double[] errors = [.. Enumerable.Range(-20_000, 1 << 16).Select(llr => (llr * unit) - Math.Log(
            BitConverter.Int32BitsToSingle(MapMetric<int, NoSimd<int>, AllPaths>.OfLlr(llr))))];

        errors[20_000].Should().Be(0);
        errors.Average().Should().BeApproximately(0, 0.006);
        errors.Max(Math.Abs).Should().BeLessThan(0.04);
    }

    private static double[] Extrinsics(
        RscCode code, double[] input, double[] parity, bool terminated, SoftAlgorithm algorithm, SoftLanes lanes)
    {
        int length = input.Length - (terminated ? code.Memory : 0);
        var shape = new BlockShape(length, terminated, (code, length));
        int[] checks = [.. Enumerable.Range(length, shape.OwnBits - length)];
        var layout = new Layout(new CodeGraph(shape, [[.. Enumerable.Range(0, length)]], [], checks), 1, []);

        // A pass carries what is known at least one segment further.
        var options = new DecoderOptions { Iterations = 12, EarlyStop = false };
        SoftChain chain = algorithm == SoftAlgorithm.Map
            ? new SoftChain<int>(layout, options, 1, lanes, Arithmetic.Map, LayeredKernels.Map(SimdWidth.Best))
            : new SoftChain<short>(
                layout,
                options,
                1,
                lanes,
                Arithmetic.MaxLog,
                LayeredKernels.MaxLog(SimdWidth.Best, lanes.Lanes, false));
        IEnumerable<double> tail =
            input[length..].Zip(parity[length..], (a, b) => new[] { a, b }).SelectMany(step => step);
        float[] llrs = [.. input[..length].Concat(parity[..length]).Concat(tail).Select(llr => (float)llr)];
        float[] posterior = new float[length];
        for (int frame = 0; frame < lanes.Frames; frame++)
        {
            chain.Load(0, frame, frame == lanes.Frames - 1 ? llrs : new float[llrs.Length], gain: 1);
        }

        chain.Visit(0);
        for (int frame = 0; frame < lanes.Frames; frame++)
        {
            chain.Read(0, frame, posterior);
        }

        return [.. posterior.Zip(input, (total, own) => total - own)];
    }
}
