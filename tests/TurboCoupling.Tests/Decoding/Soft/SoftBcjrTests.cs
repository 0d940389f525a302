using System.Globalization;
using CsCheck;

namespace TurboCoupling.Tests;

[Trait("Category", "Simd")]
public class SoftBcjrTests
{
    private static readonly Gen<int> FramesInLanes = Gen.OneOf(1, 2, 4, 8, 16);

    /// <summary>Every width, unless the machine would have to emulate them all.</summary>
    internal static SimdWidth[] Widths => System.Runtime.Intrinsics.Vector128.IsHardwareAccelerated
        ? [SimdWidth.Scalar, SimdWidth.Bits128, SimdWidth.Bits256, SimdWidth.Bits512]
        : [SimdWidth.Scalar];

    // Max-log rounds each LLR to 1/23, and an extrinsic sums a dozen of them.
    private static double Precision(SoftAlgorithm algorithm) => algorithm == SoftAlgorithm.Map ? 1e-4 : 0.2;

    [Theory]
    [InlineData(SoftAlgorithm.Map, "ext_logmap")]
    [InlineData(SoftAlgorithm.MaxLog, "ext_maxlog")]
    public void Matches_the_reference_vectors(SoftAlgorithm algorithm, string column)
    {
        var cases = ReferenceData.Rows("bcjr-vectors.csv")
            .GroupBy(row => (Code: $"{row["feedforward_octal"]}/{row["feedback_octal"]}", row["case"]))
            .ToList();
        cases.Should().HaveCount(6);
        foreach (var rows in cases)
        {
            double[] Column(string name) =>
                [.. rows.Select(row => double.Parse(row[name], CultureInfo.InvariantCulture))];
            RscCode code = RscCode.Parse(rows.Key.Code);
            double[] input = [.. Column("llr_sys").Zip(Column("llr_apriori"), (a, b) => a + b)];
            double[] parity = Column("llr_par"), expected = Column(column)[..^code.Memory];

            ShouldBeNear(PlainBcjr.Run(code, input, parity, true, algorithm).Input, expected, 1e-9);
            foreach (SimdWidth width in Widths)
            {
                var found = RunInLanes(code, input, parity, true, algorithm, width, frames: 16, runs: 1);
                ShouldBeNear(found.Input, expected, Precision(algorithm));
            }
        }
    }

    [Fact]
    public void Every_width_and_split_of_the_lanes_reaches_the_plain_extrinsics() => Gen
        .Select(Codes.Component, Gen.Int[5, 150], Gen.Bool, Gen.Enum<SoftAlgorithm>(), FramesInLanes, Gen.Int)
        .ForAll(40, test =>
        {
            var (code, steps, terminated, algorithm, frames, seed) = test;
            var random = new Random(seed);

            // Whole units, so that max-log has nothing to round; most parities are punctured.
            double[] Llrs(double sent) => [.. Enumerable.Range(0, steps).Select(_ =>
                random.NextDouble() < sent ? random.Next(-70, 71) / (double)LlrUnits.PerLlr : 0)];
            double[] input = Llrs(1), parity = Llrs(0.3);
            var expected = PlainBcjr.Run(code, input, parity, terminated, algorithm);

            foreach (SimdWidth width in Widths)
            {
                // A run carries what is known at least one segment further.
                var found = RunInLanes(code, input, parity, terminated, algorithm, width, frames, runs: 6);
                ShouldBeNear(found.Input, expected.Input, 1e-4);
                ShouldBeNear(found.Parity, expected.Parity, 1e-4);
            }
        });

    private static void ShouldBeNear(double[] actual, double[] expected, double precision)
    {
        static double Clip(double llr) => Math.Clamp(llr, -25, 25);
        actual.Zip(expected, (a, b) => Math.Abs(Clip(a) - Clip(b))).Should().OnlyContain(error => error < precision);
    }

    private static (double[] Input, double[] Parity) RunInLanes(
        RscCode code,
        double[] input,
        double[] parity,
        bool terminated,
        SoftAlgorithm algorithm,
        SimdWidth width,
        int frames,
        int runs)
    {
        var block = new BlockShape(0, terminated, (code, input.Length - (terminated ? code.Memory : 0)));
        int lanes = algorithm == SoftAlgorithm.MaxLog && frames > 2 ? SoftRows.WideLanes : SoftRows.Lanes;
        LaneShape shape = LaneShape.For(block, lanes, frames, leastRows: 32);
        int[] lastFrame = [.. shape.CellsInOrder()[^input.Length..].Select(cell => (cell * frames) + frames - 1)];
        return algorithm == SoftAlgorithm.Map
            ? Run(Arithmetic.Map(width))
            : Run(Arithmetic.MaxLog(width, lanes, corrected: false));

        (double[], double[]) Run<T>(Beliefs<T> beliefs)
            where T : unmanaged, IEquatable<T>
        {
            T[] Fold(double[] llrs)
            {
                float[] rows = [.. Enumerable.Repeat(float.PositiveInfinity, shape.Values)];
                Permute.Scatter<float>([.. llrs.Select(llr => (float)llr)], lastFrame, rows);
                var folded = new T[shape.Values];
                beliefs.FromLlrs(rows, 1, folded);
                return folded;
            }

            double[] Unfold(T[] folded)
            {
                float[] rows = new float[shape.Values];
                beliefs.ToLlrs(folded, rows);
                return [.. lastFrame.Select(at => (double)rows[at])];
            }

            var history = new T[SoftBcjr<T>.HistoryLength(shape, code.StateCount)];
            var bcjr = new SoftBcjr<T>(
                beliefs, block.Trellises[0], shape, shape.Rows == input.Length ? 0 : 32, history);
            T[] edges = [.. Enumerable.Repeat(beliefs.Unknown, bcjr.EdgeLength)];
            T[] ofInput = new T[shape.Values], ofParity = new T[shape.Values];
            for (int run = 0; run < runs; run++)
            {
                bcjr.Run(Fold(input), Fold(parity), edges, ofInput, ofParity);
            }

            return (Unfold(ofInput), Unfold(ofParity));
        }
    }
}
