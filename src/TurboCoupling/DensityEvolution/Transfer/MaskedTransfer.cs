using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>A decoder whose parity is punctured by a periodic mask.</summary>
/// <remarks>
/// An input that is erased with probability 0 is decoded, even under a mask that would never recover from one erasure.
/// </remarks>
internal sealed class MaskedTransfer : ComponentTransfer
{
    // The price of a look-up in the table, in units of Work.
    private const double SecondsPerLookUp = 5e-8;

    private readonly PeriodicTransferFunction _exact;
    private readonly int _patchWidth;
    private readonly bool _isBlind;

    // A table is for one ε. A trial goes back and forth between its ε and a slightly larger one, so two are kept.
    private MaskedTable? _table, _otherTable;
    private long _lookUps;

    public MaskedTransfer(RscCode code, string mask, double allowedError)
    {
        // Wider patches are fewer to fit, but less accurate. The calibration `MaskedTableError` measures their errors.
        _patchWidth = allowedError switch { >= 3e-4 => 4, >= 1e-5 => 2, _ => 1 };
        _exact = new PeriodicTransferFunction(code, mask);

        // A mask is blind if inputs stay erased even as erasures become ever rarer. Any ε inside (0, 1) shows that.
        _isBlind = _exact.At(epsilon: 0.5, [(0, 0)])[0][0] > 0;
    }

    public override double Work => (_lookUps * SecondsPerLookUp) + _exact.Work;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply(Span<double> input, double epsilon)
    {
        MaskedTable table = TableAt(epsilon);
        _lookUps += input.Length;
        foreach (ref double value in input)
        {
            value = value > 0 ? table.At(value)[0] : 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply(Span<double> input, Span<double> parity, double epsilon)
    {
        MaskedTable table = TableAt(epsilon);
        _lookUps += input.Length;
        for (int t = 0; t < input.Length; t++)
        {
            Vector128<double> value = input[t] > 0 ? table.At(input[t], parity[t]) : default;
            (input[t], parity[t]) = (value[0], value[1]);
        }
    }

    public override double ParityUnit(double epsilon) => 1;

    private MaskedTable TableAt(double epsilon)
    {
        if (_table?.Epsilon != epsilon)
        {
            MaskedTable? kept = _otherTable?.Epsilon == epsilon ? _otherTable : null;
            _otherTable = _table;
            _table = kept ?? new MaskedTable(_exact, _isBlind, _patchWidth, epsilon);
        }

        return _table;
    }
}
