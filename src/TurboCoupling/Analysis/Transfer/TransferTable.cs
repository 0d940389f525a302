using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>
/// The <see cref="TransferFunction"/> of an RSC code as polynomial patches, each fitted when it is first needed, so
/// that a 16-state code is as quick to evaluate as a 2-state one. Thread-safe.
/// </summary>
/// <remarks>
/// For input and parity erasure probabilities p and q, the axes are y = odds(q) and x = odds(p)·(1 + y), cut into
/// quarter octaves. These unfold the corner p → 0, q → 1, where high rates live and only p/(1 − q) matters.
/// </remarks>
internal sealed class TransferTable
{
    private const int Order = 6;

    // A patch is numbered by the exponent and the top two mantissa bits of coordinate + origin. Below the origin the
    // functions are nearly linear, and the patches stop shrinking.
    private const int MantissaShift = 50;
    private const double OriginX = 1.0 / (1 << 6);
    private const double OriginY = 1.0 / (1 << 20);
    private const int PatchesPerAxis = 4 * 116;

    // Close to the Chebyshev-Lobatto points. With both ends among them, patches join and p = 0 is exact.
    private static readonly double[] Nodes = [0, 3.0 / 32, 11.0 / 32, 21.0 / 32, 29.0 / 32, 1];
    private static readonly TransferTable?[] Tables = new TransferTable?[4 << (2 * RscCode.MaxMemory)];

    private readonly TransferFunction _exact;
    private readonly Patch?[]?[] _patches = new Patch?[]?[PatchesPerAxis];

    private TransferTable(RscCode code) => _exact = TransferFunction.Of(code);

    public static TransferTable For(RscCode code) =>
        Tables[(code.FeedForwardTaps << (RscCode.MaxMemory + 1)) | code.FeedbackTaps] ??= new TransferTable(code);

    /// <summary>Replaces erasure probabilities by the extrinsic ones: p by f_p(p, q), and q by f_q(p, q).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Span<double> input, Span<double> parity)
    {
        // Two loops, because the divisions would otherwise hold up the polynomials.
        for (int i = 0; i < input.Length; i++)
        {
            parity[i] = TransferFunction.Odds(parity[i]);
            input[i] = TransferFunction.Odds(input[i]) * (1 + parity[i]);
        }

        for (int i = 0; i < input.Length; i++)
        {
            double x = input[i], y = parity[i];
            int column = PatchOf(x, OriginX), row = PatchOf(y, OriginY);
            Patch patch = _patches[row]?[column] ?? Fit(column, row);
            var u = Vector128.Create((x - patch.StartX) * patch.ScaleX);
            var v = Vector128.Create((y - patch.StartY) * patch.ScaleY);
            Vector128<double> value = Polynomial(patch.Coefficients, Order - 1, v);
            for (int power = Order - 2; power >= 0; power--)
            {
                value = (value * u) + Polynomial(patch.Coefficients, power, v);
            }

            input[i] = value[0];
            parity[i] = value[1];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Polynomial(Vector128<double>[] coefficients, int power, Vector128<double> v)
    {
        ReadOnlySpan<Vector128<double>> c = coefficients.AsSpan(power * Order, Order);
        Vector128<double> square = v * v;
        return c[0] + (c[1] * v) + (square * (c[2] + (c[3] * v) + (square * (c[4] + (c[5] * v)))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int PatchOf(double value, double origin) =>
        (int)((Bits(value + origin) - Bits(origin)) >> MantissaShift);

    private static double StartOf(int patch, double origin) =>
        BitConverter.Int64BitsToDouble(Bits(origin) + ((long)patch << MantissaShift)) - origin;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Bits(double value) => BitConverter.DoubleToInt64Bits(value);

    // Turns values at the nodes into the coefficients of the powers, by way of Newton's divided differences.
    private static void Interpolate(Vector128<double>[] values, int first, int stride)
    {
        for (int level = 1; level < Order; level++)
        {
            for (int i = Order - 1, at = first + (i * stride); i >= level; i--, at -= stride)
            {
                values[at] = (values[at] - values[at - stride]) / (Nodes[i] - Nodes[i - level]);
            }
        }

        for (int level = Order - 2; level > 0; level--)
        {
            for (int i = level, at = first + (i * stride); i < Order - 1; i++, at += stride)
            {
                values[at] -= values[at + stride] * Nodes[level];
            }
        }
    }

    private Patch Fit(int column, int row)
    {
        double startX = StartOf(column, OriginX), width = StartOf(column + 1, OriginX) - startX;
        double startY = StartOf(row, OriginY), height = StartOf(row + 1, OriginY) - startY;
        var values = new Vector128<double>[Order * Order];
        double[] input = new double[TransferFunction.RowLength(values.Length)], parity = new double[input.Length];
        for (int i = 0; i < values.Length; i++)
        {
            parity[i] = startY + (height * Nodes[i % Order]);
            input[i] = (startX + (width * Nodes[i / Order])) / (1 + parity[i]);
        }

        lock (_exact)
        {
            _exact.Apply([input, parity], values.Length);
        }

        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Vector128.Create(input[i], parity[i]);
        }

        for (int i = 0; i < Order; i++)
        {
            Interpolate(values, i * Order, 1);
        }

        for (int i = 0; i < Order; i++)
        {
            Interpolate(values, i, Order);
        }

        // Threads that race here store equal patches.
        var patch = new Patch(startX, 1 / width, startY, 1 / height, values);
        return (_patches[row] ??= new Patch?[PatchesPerAxis])[column] = patch;
    }

    private sealed record Patch(
        double StartX, double ScaleX, double StartY, double ScaleY, Vector128<double>[] Coefficients);
}
