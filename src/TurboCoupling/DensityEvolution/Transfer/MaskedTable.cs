using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>
/// A <see cref="PeriodicTransferFunction"/> at one ε as polynomial patches, each fitted when it is first needed. Not
/// thread-safe.
/// </summary>
/// <remarks>
/// The function varies with the input's erasure probability p, and the share u of parity that other blocks reveal, on
/// the scale of the parity that is known. That is u and at least one step in a period, r = (1 − ε)/period, so the axes
/// are x = odds(p)/(u + r) and y = odds(u)/r. Without help, x is the only one. A blind mask adds nothing to u for the
/// states that it does not see; then they are x = odds(p)/u and y + 1 = odds(u)/Trace.
/// </remarks>
internal sealed class MaskedTable
{
    private const double OriginX = 1.0 / 16, OriginY = 1;
    private const double Trace = 1.0 / (1L << 40);
    private const int LeastPeriod = 16;
    private const int Columns = 4 * 120, Rows = 4 * 104;

    private readonly PeriodicTransferFunction _exact;
    private readonly double _unhelpedScale, _scale, _shift;
    private readonly int _merged;
    private readonly Patch?[] _unhelped = new Patch?[Columns];
    private readonly Patch?[]?[] _helped = new Patch?[]?[Rows];

    /// <summary>Makes an empty table.</summary>
    /// <param name="exact">The function.</param>
    /// <param name="isBlind">Whether some lone erased input is never resolved, however much parity follows.</param>
    /// <param name="merged">The quarter octaves in a patch: 1, 2 or 4, for errors up to 1e-7, 5e-6 or 3e-4.</param>
    /// <param name="epsilon">The channel's erasure probability.</param>
    public MaskedTable(PeriodicTransferFunction exact, bool isBlind, int merged, double epsilon)
    {
        _merged = merged;
        _exact = exact;
        Epsilon = epsilon;
        _unhelpedScale = Math.Max(exact.Period, LeastPeriod) / Math.Max(1 - epsilon, TransferFunction.LeastKnown);
        (_scale, _shift) = isBlind ? (1 / Trace, 1) : (_unhelpedScale, 0);
    }

    public double Epsilon { get; }

    /// <summary>Both values of the function, for a decoder that no other block helps with its parity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<double> At(double input)
    {
        double x = TransferFunction.Odds(input) * _unhelpedScale;
        int column = Patch.IndexOf(x, OriginX) & -_merged;
        return (_unhelped[column] ?? Fit(column)).At(x);
    }

    /// <summary>Both values of the function.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<double> At(double input, double revealed)
    {
        double y = (TransferFunction.Odds(double.MinNative(revealed, 1 - Trace)) * _scale) - _shift;
        if (y <= 0)
        {
            return At(input);
        }

        double x = TransferFunction.Odds(input) / Known(revealed);
        int column = Patch.IndexOf(x, OriginX) & -_merged, row = Patch.IndexOf(y, OriginY) & -_merged;
        return (_helped[row]?[column] ?? Fit(column, row)).At(x, y);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Known(double revealed) => revealed + ((1 - _shift) / _scale);

    private Patch Fit(int column)
    {
        Patch.Side x = Patch.SideOf(column, OriginX, _merged);
        Span<(double, double)> points = stackalloc (double, double)[Patch.Order];
        for (int i = 0; i < points.Length; i++)
        {
            points[i] = (x.Node(i) / _unhelpedScale, 0);
        }

        return _unhelped[column] = new Patch(x, _exact.At(Epsilon, points));
    }

    private Patch Fit(int column, int row)
    {
        Patch.Side x = Patch.SideOf(column, OriginX, _merged), y = Patch.SideOf(row, OriginY, _merged);
        Span<(double, double)> points = stackalloc (double, double)[Patch.Order * Patch.Order];
        for (int i = 0; i < points.Length; i++)
        {
            double odds = (y.Node(i % Patch.Order) + _shift) / _scale, revealed = odds / (1 + odds);
            points[i] = (x.Node(i / Patch.Order) * Known(revealed), revealed);
        }

        return (_helped[row] ??= new Patch?[Columns])[column] = new Patch(x, y, _exact.At(Epsilon, points));
    }
}
