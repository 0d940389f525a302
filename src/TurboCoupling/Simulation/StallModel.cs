using MathNet.Numerics.Distributions;

namespace TurboCoupling;

/// <summary>
/// Tells a frame whose decoding stalled from one that only touches the floor, and forecasts stalls too rare to have
/// been seen. Thread-safe.
/// </summary>
internal sealed class StallModel
{
    // A block's share of a low-weight codeword is two or three bits, whatever its length.
    private const double FewestStallBits = 6, FewestFloorBits = 3;

    // The finite-length scaling law of Amraoui, Montanari, Richardson and Urbanke: a block fails as a normal tail in
    // its distance from the threshold. The slopes, per deviation of a block's capacity, are fitted to simulations.
    private const double UncoupledSlope = 0.7, CoupledSlope = 1.12, Safety = 3;

    // On a noisy channel the deviation is larger, and the threshold of equal capacity is a little hopeful.
    private const double NoisyDeviation = 1.65, NoisyMargin = 0.04, MaxLogMargin = 0.04;

    private const double Extreme = 1e-6;

    private readonly CoupledCode _code;
    private readonly SimulationOptions _options;
    private readonly double _rawErrorRate, _stallBits, _floorBitsPerBlock;

    // Not a Lazy, which would keep a cancellation for good.
    private double _neededCapacity = double.NaN;

    public StallModel(CoupledCode code, SimulationOptions options)
    {
        (_code, _options) = (code, options);
        ChannelKind hard = options.Channel == ChannelKind.Bec ? ChannelKind.Bec : ChannelKind.Bsc;
        _rawErrorRate = hard.ParameterAtCapacity(Math.Clamp(code.Rate, Extreme, 1 - Extreme), code.Rate);

        // Between the few bits of the floor and the good part of a block that a stall leaves as it was received.
        double between = Math.Min(Math.Sqrt(code.BlockLength), _rawErrorRate * code.BlockLength / 4);
        _stallBits = Math.Round(Math.Max(FewestStallBits, between));
        _floorBitsPerBlock = Math.Round(Math.Max(FewestFloorBits, between / 4));
    }

    private bool IsCoupled => _code.Ensemble.Scheme != Scheme.Turbo;

    public bool HasStalled(in FrameOutcome frame) =>
        frame.BitErrors >= _stallBits + (_floorBitsPerBlock * frame.BlockErrors);

    /// <summary>The forecast for a channel of this capacity.</summary>
    public StallForecast Forecast(double capacity, CancellationToken cancellationToken)
    {
        double needed = NeededCapacity(cancellationToken), variance = needed * (1 - needed);
        double deviation = Deviation(variance) * (_options.Channel == ChannelKind.Bec ? 1 : NoisyDeviation);
        double distance = (capacity - needed - (Margin() * variance)) / deviation;
        double wave = _code.ChainLength * Normal.CDF(0, 1, -distance * (IsCoupled ? CoupledSlope : UncoupledSlope));

        // Both ends of a PIC chain start a wave, and under FF-FB a frame is lost only if both stall.
        bool twoWaves = _code.Ensemble.Scheme == Scheme.Pic && _options.Decoder.WindowFor(_code) == _code.ChainLength;
        return new StallForecast(Math.Min(1, Safety * (twoWaves ? wave * wave : wave)), _rawErrorRate / 2);
    }

    private double Deviation(double variance) => Math.Sqrt(variance / _code.BlockCodewordLength(0));

    // How far the decoder falls short of density evolution, in variances of the channel's capacity.
    private double Margin()
    {
        DecoderOptions decoder = _options.Decoder;
        int effort = Math.Min(decoder.Iterations ?? int.MaxValue, (IsCoupled ? decoder.Rounds : null) ?? int.MaxValue);
        double soft = NoisyMargin + (decoder.Algorithm == SoftAlgorithm.MaxLog ? MaxLogMargin : 0);
        return (1.0 / effort) + (_options.Channel == ChannelKind.Bec ? 0 : soft);
    }

    private double NeededCapacity(CancellationToken cancellationToken)
    {
        if (double.IsNaN(Volatile.Read(ref _neededCapacity)))
        {
            var chain = new ThresholdOptions
            {
                Tolerance = Math.Clamp(Deviation(_code.Rate * (1 - _code.Rate)) / 20, 1e-4, 1e-3),
                ChainLength = IsCoupled ? _code.ChainLength : null,
                Window = IsCoupled ? _options.Decoder.Window : null,
            };
            double threshold = DensityEvolution.Threshold(_code.Ensemble, chain, cancellationToken: cancellationToken);
            Volatile.Write(ref _neededCapacity, Math.Clamp(1 - threshold, Extreme, 1 - Extreme));
        }

        return _neededCapacity;
    }
}
