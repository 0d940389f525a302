using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>A decoder whose parity is punctured at random, which is the same as a worse channel for it.</summary>
internal sealed class RandomTransfer(RscCode code, double rho) : ComponentTransfer
{
    private readonly TransferTable _table = TransferTable.For(code);
    private double[] _parity = [];

    /// <summary>The probability that a parity bit is punctured or erased: the paper's ε_ρ.</summary>
    public static double ParityErasure(double epsilon, double rho) => 1 - ((1 - epsilon) * rho);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply(Span<double> input, double epsilon)
    {
        _parity = _parity.Length < input.Length ? new double[2 * input.Length] : _parity;
        Span<double> parity = _parity.AsSpan(0, input.Length);
        parity.Fill(ParityUnit(epsilon));
        _table.Apply(input, parity);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply(Span<double> input, Span<double> parity, double epsilon)
    {
        double erased = ParityUnit(epsilon);
        foreach (ref double value in parity)
        {
            value = erased * (1 - value);
        }

        _table.Apply(input, parity);
    }

    public override double ParityUnit(double epsilon) => ParityErasure(epsilon, rho);
}
