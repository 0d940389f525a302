using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>
/// A <see cref="PeriodicTransferFunction"/> at one ε as polynomial patches, each fitted when it is first needed. Not
/// thread-safe.
/// </summary>
/// <remarks>
/// <para>
/// The function has two arguments: the input's erasure probability p, and the share u of the parity that other blocks
/// reveal. It is steepest where the erased inputs about match the known parity bits, however few both are. So the axes
/// measure p and u against the share of parity that is known.
/// </para>
/// <para>
/// The channel supplies at least one parity bit in a period, less its erasures: r = (1 − ε)/period. The axes are
/// x = odds(p)/(u + r) and y = odds(u)/r. Where no other block helps, u is 0, and a table over x alone serves.
/// </para>
/// <para>
/// A blind mask tells nothing about some states, so for them only u counts, however small it is. The axes are then
/// x = odds(p)/u and y = odds(u)/<see cref="LeastRevealed"/> − 1.
/// </para>
/// </remarks>
internal sealed class MaskedTable
{
    // Below these coordinates the patches stop shrinking. They are choices that trade the number of patches against
    // their error, as is the least period that r is worked out with.
    private const double OriginX = 1.0 / 16, OriginY = 1;
    private const int LeastPeriod = 16;

    // u is kept this far below 1, and under a blind mask a smaller u counts as 0, so that the axes are finite.
    private const double LeastRevealed = 1.0 / (1L << 40);

    // Four patches to an octave. Odds are at most 2^53 and 1/r at most 2^61, so x spans 118 octaves from its origin and
    // y spans 101.
    private const int Columns = 4 * 120, Rows = 4 * 104;

    private readonly PeriodicTransferFunction _exact;
    private readonly double _unhelpedScale, _scale, _shift;
    private readonly int _patchWidth;
    private readonly Patch?[] _unhelped = new Patch?[Columns];
    private readonly Patch?[]?[] _helped = new Patch?[]?[Rows];

    /// <summary>Makes an empty table.</summary>
    /// <param name="exact">The function.</param>
    /// <param name="isBlind">Whether some lone erased input is never resolved, however much parity follows.</param>
    /// <param name="patchWidth">
    /// The quarter octaves in a patch: 1, 2 or 4, for errors of up to 1e-7, 5e-6 or 3e-4. The calibration
    /// <c>MaskedTableError</c> measures them again.
    /// </param>
    /// <param name="epsilon">The channel's erasure probability.</param>
    public MaskedTable(PeriodicTransferFunction exact, bool isBlind, int patchWidth, double epsilon)
    {
        _patchWidth = patchWidth;
        _exact = exact;
        Epsilon = epsilon;
        _unhelpedScale = Math.Max(exact.Period, LeastPeriod) / Math.Max(1 - epsilon, TransferFunction.LeastKnown);
        (_scale, _shift) = isBlind ? (1 / LeastRevealed, 1) : (_unhelpedScale, 0);
    }

    public double Epsilon { get; }

    /// <summary>Both values of the function, for a decoder that no other block helps with its parity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<double> At(double input)
    {
        double x = TransferFunction.Odds(input) * _unhelpedScale;
        int column = Patch.IndexOf(x, OriginX) & -_patchWidth;
        return (_unhelped[column] ?? Fit(column)).At(x);
    }

    /// <summary>Both values of the function.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<double> At(double input, double revealed)
    {
        double y = (TransferFunction.Odds(double.MinNative(revealed, 1 - LeastRevealed)) * _scale) - _shift;
        if (y <= 0)
        {
            return At(input);
        }

        double x = TransferFunction.Odds(input) / Known(revealed);
        int column = Patch.IndexOf(x, OriginX) & -_patchWidth, row = Patch.IndexOf(y, OriginY) & -_patchWidth;
        return (_helped[row]?[column] ?? Fit(column, row)).At(x, y);
    }

    // The divisor of x: u + r, or u alone under a blind mask.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Known(double revealed) => revealed + ((1 - _shift) / _scale);

    private Patch Fit(int column)
    {
        Patch.Side x = Patch.SideOf(column, OriginX, _patchWidth);
        Span<(double, double)> points = stackalloc (double, double)[Patch.Order];
        for (int i = 0; i < points.Length; i++)
        {
            points[i] = (x.Node(i) / _unhelpedScale, 0);
        }

        return _unhelped[column] = new Patch(x, _exact.At(Epsilon, points));
    }

    private Patch Fit(int column, int row)
    {
        Patch.Side x = Patch.SideOf(column, OriginX, _patchWidth), y = Patch.SideOf(row, OriginY, _patchWidth);
        Span<(double, double)> points = stackalloc (double, double)[Patch.Order * Patch.Order];
        for (int i = 0; i < points.Length; i++)
        {
            double odds = (y.Node(i % Patch.Order) + _shift) / _scale, revealed = odds / (1 + odds);
            points[i] = (x.Node(i / Patch.Order) * Known(revealed), revealed);
        }

        return (_helped[row] ??= new Patch?[Columns])[column] = new Patch(x, y, _exact.At(Epsilon, points));
    }
}
