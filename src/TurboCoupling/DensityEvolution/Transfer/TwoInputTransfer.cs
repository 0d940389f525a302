using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// The transfer function of a braided code's decoder, which has a side input too. It is computed afresh for every
/// point, since a table of three dimensions would cost more than it saves. Not thread-safe.
/// </summary>
/// <param name="code">A code with a side input.</param>
/// <param name="mask">The period of its puncturing; null if that is random.</param>
/// <param name="rho">The share of its parity that is sent.</param>
internal sealed class TwoInputTransfer(RscCode code, string? mask, double rho)
{
    private readonly TransferFunction? _random = mask is null ? TransferFunction.Of(code) : null;
    private readonly PeriodicTransferFunction? _masked = mask is null ? null : new(code, mask);
    private readonly double[][] _streams = [[], [], []];
    private (double Odds, double Revealed)[] _points = [];

    /// <inheritdoc cref="ComponentTransfer.Work"/>
    public double Work => _masked?.Work ?? 0;

    /// <inheritdoc cref="ComponentTransfer.ParityUnit"/>
    public double ParityUnit(double epsilon) => _masked is null ? RandomTransfer.ParityErasure(epsilon, rho) : 1;

    /// <summary>Replaces the erasure probabilities of both inputs by the extrinsic ones, for each block.</summary>
    /// <param name="main">Those of the main input.</param>
    /// <param name="side">Those of the side input.</param>
    /// <param name="parity">
    /// The probability that its reader does not know a parity bit. It is replaced by the probability, in units of
    /// <see cref="ParityUnit"/>, that neither the channel nor this decoder supplies it.
    /// </param>
    /// <param name="epsilon">The erasure probability of the parity bits that are sent.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Span<double> main, Span<double> side, Span<double> parity, double epsilon)
    {
        if (_masked is not null)
        {
            ApplyMasked(_masked, main, side, parity, epsilon);
            return;
        }

        Load(0, main, 1);
        Load(1, parity, ParityUnit(epsilon));
        Load(2, side, 1);
        _random!.Apply(_streams, main.Length);
        _streams[0].AsSpan(0, main.Length).CopyTo(main);
        _streams[1].AsSpan(0, main.Length).CopyTo(parity);
        _streams[2].AsSpan(0, main.Length).CopyTo(side);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ApplyMasked(
        PeriodicTransferFunction function, Span<double> main, Span<double> side, Span<double> parity, double epsilon)
    {
        _points = _points.Length < main.Length ? new (double, double)[2 * main.Length] : _points;
        for (int t = 0; t < main.Length; t++)
        {
            _points[t] = (TransferFunction.Odds(main[t]), 1 - parity[t]);
            side[t] = TransferFunction.Odds(side[t]);
        }

        var values = function.At(epsilon, _points.AsSpan(0, main.Length), side);
        for (int t = 0; t < main.Length; t++)
        {
            (main[t], parity[t]) = (values[t][0], values[t][1]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Load(int stream, ReadOnlySpan<double> erasures, double factor)
    {
        if (_streams[stream].Length < TransferFunction.RowLength(erasures.Length))
        {
            _streams[stream] = new double[TransferFunction.RowLength(2 * erasures.Length)];
        }

        for (int t = 0; t < erasures.Length; t++)
        {
            _streams[stream][t] = TransferFunction.Odds(factor * erasures[t]);
        }
    }
}
