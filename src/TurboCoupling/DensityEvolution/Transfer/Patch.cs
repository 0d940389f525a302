using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>Two functions on a rectangle, as polynomials that pass through their values on a grid.</summary>
/// <remarks>
/// The patches of a table cut each axis into quarter octaves of coordinate + origin. So they shrink towards 0, where
/// the functions change on ever smaller scales, until the coordinate is below the origin, where the functions are
/// nearly linear.
/// </remarks>
internal sealed class Patch
{
    /// <summary>The points of the grid along each axis.</summary>
    public const int Order = 6;

    // A double has 52 bits of mantissa. Shifting out 50 leaves its exponent and two more bits, which count quarter
    // octaves without a logarithm.
    private const int MantissaShift = 50;

    // The Chebyshev-Lobatto points (1 − cos(kπ/5))/2, rounded to 32nds, which keep the error of interpolation even.
    // Both ends are among them, so neighbouring patches join and the value at p = 0 is exact.
    private static readonly double[] Nodes = [0, 3.0 / 32, 11.0 / 32, 21.0 / 32, 29.0 / 32, 1];

    private readonly double _startX, _scaleX, _startY, _scaleY;
    private readonly Vector128<double>[] _coefficients;

    /// <summary>Fits the values at the nodes, y running fastest, and keeps their array.</summary>
    public Patch(Side x, Side y, Vector128<double>[] values)
    {
        (_startX, _scaleX, _startY, _scaleY) = (x.Start, 1 / x.Length, y.Start, 1 / y.Length);
        _coefficients = values;
        for (int i = 0; i < Order; i++)
        {
            Interpolate(values, i * Order, 1);
        }

        for (int i = 0; i < Order; i++)
        {
            Interpolate(values, i, Order);
        }
    }

    /// <summary>Fits functions of x alone, for <see cref="At(double)"/>.</summary>
    public Patch(Side x, Vector128<double>[] values)
    {
        (_startX, _scaleX, _coefficients) = (x.Start, 1 / x.Length, values);
        Interpolate(values, 0, 1);
    }

    /// <summary>The number of the patch that holds a coordinate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int IndexOf(double value, double origin) =>
        (int)((Bits(value + origin) - Bits(origin)) >> MantissaShift);

    /// <summary>What some patches in a row cover of an axis.</summary>
    public static Side SideOf(int index, double origin, int count = 1)
    {
        double Start(long patch) => BitConverter.Int64BitsToDouble(Bits(origin) + (patch << MantissaShift)) - origin;
        return new Side(Start(index), Start(index + count) - Start(index));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<double> At(double x) => Polynomial(0, Vector128.Create((x - _startX) * _scaleX));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<double> At(double x, double y)
    {
        var u = Vector128.Create((x - _startX) * _scaleX);
        var v = Vector128.Create((y - _startY) * _scaleY);
        Vector128<double> value = Polynomial(Order - 1, v);
        for (int power = Order - 2; power >= 0; power--)
        {
            value = (value * u) + Polynomial(power, v);
        }

        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Bits(double value) => BitConverter.DoubleToInt64Bits(value);

    // Turns values at the nodes into the coefficients of the powers, by way of Newton's divided differences.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector128<double> Polynomial(int power, Vector128<double> v)
    {
        ReadOnlySpan<Vector128<double>> c = _coefficients.AsSpan(power * Order, Order);
        Vector128<double> square = v * v;
        return c[0] + (c[1] * v) + (square * (c[2] + (c[3] * v) + (square * (c[4] + (c[5] * v)))));
    }

    /// <summary>One side of a patch.</summary>
    public readonly record struct Side(double Start, double Length)
    {
        public double Node(int index) => Start + (Length * Nodes[index]);
    }
}
