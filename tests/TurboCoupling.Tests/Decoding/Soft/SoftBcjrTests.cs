using System.Globalization;
using CsCheck;

namespace TurboCoupling.Tests;

[Trait("Category", "Simd")]
public class SoftBcjrTests
{
    private const int Lanes = SoftRows.Lanes;

    /// <summary>Every width, unless the machine would have to emulate them all.</summary>
    internal static SimdWidth[] Widths => System.Runtime.Intrinsics.Vector128.IsHardwareAccelerated
        ? [SimdWidth.Scalar, SimdWidth.Bits128, SimdWidth.Bits256, SimdWidth.Bits512]
        : [SimdWidth.Scalar];

    [Fact]
    public void Matches_the_reference_vectors()
    {
        foreach ((RscCode code, double[] input, double[] parity, double[] expected) in ReferenceVectors("ext_logmap"))
        {
            ShouldBeNear(PlainBcjr.Run(code, input, parity, true, SoftAlgorithm.Map).Input, expected, 1e-9);
            ShouldBeNear(Run(code, input, parity, terminated: true, SimdWidth.Best).Input, expected, 1e-4);
        }
    }

    [Fact]
    public void Every_width_gives_the_same_extrinsics_as_the_textbook() =>
        Gen.Select(Codes.Component, Gen.Int[5, 150], Gen.Bool, Gen.Int).ForAll(20, test =>
        {
            var (code, steps, terminated, seed) = test;
            (double[] input, double[] parity) = RandomLlrs(steps, seed);
            var expected = PlainBcjr.Run(code, input, parity, terminated, SoftAlgorithm.Map);

            var best = Run(code, input, parity, terminated, SimdWidth.Best);

            ShouldBeNear(best.Input, expected.Input, 1e-4);
            ShouldBeNear(best.Parity, expected.Parity, 1e-4);
            Widths.Should().AllSatisfy(
                width => Run(code, input, parity, terminated, width).Input.Should().Equal(best.Input));
        });

    /// <summary>The inputs and parities of each case with its tail, and the extrinsics before the tail.</summary>
    internal static List<(RscCode Code, double[] Input, double[] Parity, double[] Expected)> ReferenceVectors(
        string column)
    {
        List<(RscCode, double[], double[], double[])> cases = [];
        foreach (var rows in ReferenceData.Rows("bcjr-vectors.csv")
            .GroupBy(row => (Code: $"{row["feedforward_octal"]}/{row["feedback_octal"]}", row["case"])))
        {
            double[] Column(string name) =>
                [.. rows.Select(row => double.Parse(row[name], CultureInfo.InvariantCulture))];
            RscCode code = RscCode.Parse(rows.Key.Code);
            double[] input = [.. Column("llr_sys").Zip(Column("llr_apriori"), (a, b) => a + b)];
            cases.Add((code, input, Column("llr_par"), Column(column)[..^code.Memory]));
        }

        cases.Should().HaveCount(6);
        return cases;
    }

    /// <summary>
    /// Whole sixteenths of a doubling, so that max-log has nothing to round. Most parities are punctured.
    /// </summary>
    internal static (double[] Input, double[] Parity) RandomLlrs(int steps, int seed)
    {
        var random = new Random(seed);
        double[] Llrs(double sent) => [.. Enumerable.Range(0, steps).Select(_ =>
            random.NextDouble() < sent ? random.Next(-70, 71) * Math.Log(2) / 16 : 0)];
        return (Llrs(1), Llrs(0.3));
    }

    internal static void ShouldBeNear(double[] actual, double[] expected, double precision, double clip = 25) =>
        actual.Zip(expected, (a, b) => Math.Abs(Math.Clamp(a, -clip, clip) - Math.Clamp(b, -clip, clip)))
            .Max().Should().BeLessThan(precision);

    private static (double[] Input, double[] Parity) Run(
        RscCode code, double[] input, double[] parity, bool terminated, SimdWidth width)
    {
        // The trellis runs in the last lane, beside others of which nothing is known.
        static float[] Fold(double[] llrs)
        {
            float[] rows = [.. llrs.SelectMany(llr => new float[Lanes - 1].Append((float)llr))];
            Ratios.FromLlrs(rows);
            return rows;
        }

        static double[] Unfold(float[] rows) => [.. rows.Chunk(Lanes).Select(row => -Math.Log(row[^1]))];
        IEnumerable<float> Point(bool isZero) => Enumerable.Range(0, code.StateCount * Lanes)
            .Select(at => isZero && at >= Lanes ? SoftBcjr.OtherState : SoftBcjr.KnownState);

        float[] ofInput = new float[input.Length * Lanes], ofParity = new float[ofInput.Length];
        float[] ends = [.. Point(isZero: true), .. Point(terminated)];
        float[] history = new float[SoftBcjr.HistoryLength(ofInput.Length, code.StateCount)];
        SoftBcjr.For(code, width).Run(Fold(input), Fold(parity), ends, ofInput, ofParity, history);
        return (Unfold(ofInput), Unfold(ofParity));
    }
}
