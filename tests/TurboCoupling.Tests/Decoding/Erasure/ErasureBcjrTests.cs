using System.Runtime.Intrinsics;

namespace TurboCoupling.Tests;

[Trait("Category", "Simd")]
public class ErasureBcjrTests
{
    private const int InputLength = 7;

    public static MatrixTheoryData<string, string, bool> Cases =>
        new(["1/3", "5/7", "7/5", "15/13", "17/13", "21/37"], ["Scalar", "Bits128", "Bits256"], [true, false]);

    [Theory]
    [MemberData(nameof(Cases))]
    public void Finds_the_bits_on_which_all_fitting_codewords_agree(string polynomials, string width, bool terminated)
    {
        var code = RscCode.Parse(polynomials);
        int steps = InputLength + (terminated ? code.Memory : 0);
        byte[][] codewords =
            [.. Enumerable.Range(0, 1 << InputLength).Select(value => Codeword(code, value, terminated))];
        byte[][] received = [.. Enumerable.Range(0, BitRows.Lanes)
            .Select(lane => new ErasureChannel(0.62).Transmit(codewords[lane % codewords.Length], lane))];
        byte[][] expected = [.. received.Select(word => BruteForce(codewords, word))];

        // Rows: inputs that may be 1, parities that may be 1, then the same for 0.
        var values = Sweep(
            code, width, terminated, steps, hasValues: true, (lane, layer, i) => received[lane][i] != layer);
        var pattern = Sweep(
            code, width, terminated, steps, hasValues: false, (lane, _, i) => received[lane][i] == Bit.Erased);

        for (int lane = 0; lane < BitRows.Lanes; lane++)
        {
            int Cell(BitRows rows, int row) => BitRows.Get(BitRows.Words(rows.All), (row * BitRows.Lanes) + lane);
            var positions = Enumerable.Range(0, 2 * steps);
            Assert.Equal(
                expected[lane],
                positions.Select(i => (byte)((2 * Cell(values, i)) + Cell(values, (2 * steps) + i) - 1)));
            Assert.Equal(expected[lane].Select(bit => bit == Bit.Erased), positions.Select(i => Cell(pattern, i) == 1));

            byte[] inputs = received[lane][..steps], parities = received[lane][steps..];
            PlainErasureDecoder.Bcjr(code, inputs, parities, terminated);
            Assert.Equal(expected[lane], inputs.Concat(parities));
        }
    }

    private static BitRows Sweep(
        RscCode code, string width, bool terminated, int steps, bool hasValues, Func<int, int, int, bool> possible)
    {
        var rows = new BitRows(4 * steps);
        for (int cell = 0; cell < rows.Count * BitRows.Lanes; cell++)
        {
            int row = cell / BitRows.Lanes;
            if (possible(cell % BitRows.Lanes, row / (2 * steps), row % (2 * steps)))
            {
                BitRows.Set(rows.All, cell, lanes: 1, true);
            }
        }

        Vector256<ulong>[] Edge(bool open) =>
            [.. Enumerable.Range(0, code.StateCount)
                .Select(s => s == 0 || open ? Vector256<ulong>.AllBitsSet : default)];
        ErasureBcjr.Create(code, hasValues, resolvesParity: true, Enum.Parse<SimdWidth>(width)).Sweep(new TrellisRows
        {
            Inputs = rows.Slice(0, steps),
            Parities = rows.Slice(steps, steps),
            LayerDistance = 2 * steps,
            Resolved = new BitRows(2 * steps).All,
            Forward = Edge(open: false),
            Backward = Edge(open: !terminated),
            Scratch = new BitRows(steps * code.StateCount).All,
        });
        return rows;
    }

    private static byte[] Codeword(RscCode code, int value, bool terminated)
    {
        byte[] input = [.. Enumerable.Range(0, InputLength).Select(i => (byte)((value >> i) & 1))];
        byte[] parity = new byte[InputLength], tail = new byte[terminated ? 2 * code.Memory : 0];
        code.Encode(input, parity, tail);
        return [.. input, .. tail.Where((_, i) => i % 2 == 0), .. parity, .. tail.Where((_, i) => i % 2 == 1)];
    }

    private static byte[] BruteForce(byte[][] codewords, byte[] received)
    {
        byte[][] fitting = Array.FindAll(codewords, word => word.Zip(received).All(p => p.Second != 1 - p.First));
        bool AllAgree(int i) => fitting.All(word => word[i] == fitting[0][i]);
        return [.. received.Select((_, i) => AllAgree(i) ? fitting[0][i] : Bit.Erased)];
    }
}
