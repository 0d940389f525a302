namespace TurboCoupling;

/// <summary>
/// Tells a frame whose decoding stalled from one that only touches the floor, and forecasts stalls too rare to have
/// been seen. Thread-safe.
/// </summary>
internal sealed class StallModel
{
    // A block's share of a low-weight codeword is two or three bits, whatever its length.
    private const double FewestStallBits = 6, FewestFloorBits = 3;

    // The forecast errs on the high side by this factor.
    private const double Safety = 3;

    private const double MaxLogShortfall = 0.04;

    // The share of its bits that a block loses at most, on average, when one deep fade covers it.
    private const double FadedLoss = 0.25;

    private readonly FrameFormat _format;
    private readonly CoupledCode _code;
    private readonly DecoderOptions _decoder;
    private readonly FrameScaling _scaling;
    private readonly double _rawErrorRate, _stallBits, _floorBitsPerBlock;

    // Not a Lazy, which would keep a cancellation for good.
    private double _neededCapacity = double.NaN;

    public StallModel(FrameFormat format, SimulationOptions options)
    {
        (_format, _code, _decoder, _scaling) =
            (format, format.Code, options.Decoder, new FrameScaling(format, options));
        ChannelKind hard = _scaling.IsNoisy ? ChannelKind.Bsc : ChannelKind.Bec;
        _rawErrorRate = hard.ParameterAtCapacity(StallLaw.Inside(format.Rate), format.Rate);

        // Between the few bits of the floor and the good part of a block that a stall leaves as it was received.
        double ofStall = _rawErrorRate * _code.BlockLength / 4;
        double between = Math.Min(Math.Sqrt(_code.BlockLength), ofStall);

        // In a short block of a high rate a stall leaves hardly more than the floor does. What may be either is a
        // stall, since taking it for the floor would keep a point running and its interval too narrow.
        (_stallBits, _floorBitsPerBlock) = ofStall >= FewestStallBits
            ? (Math.Round(Math.Max(FewestStallBits, between)), Math.Round(Math.Max(FewestFloorBits, between / 4)))
            : IsCoupled ? (FewestStallBits, Math.Min(FewestFloorBits, ofStall))
            : (ofStall < FewestFloorBits ? 1 : Math.Round(ofStall), 0);
    }

    private bool IsCoupled => _code.Ensemble.Memory > 0;

    public bool HasStalled(in FrameOutcome frame) =>
        frame.BitErrors >= _stallBits + (_floorBitsPerBlock * frame.BlockErrors);

    /// <summary>The forecast for a value of the channel's parameter.</summary>
    public StallForecast Forecast(double parameter, CancellationToken cancellationToken)
    {
        double capacity = _scaling.Channel.CapacityAt(parameter, _format.Rate);
        if (double.IsNaN(capacity))
        {
            // On a channel that is not known, no stall can be ruled out.
            return new StallForecast(Probability: 1, _rawErrorRate / 2);
        }

        double needed = NeededCapacity(cancellationToken);
        int blocks = _format.Blocks + _code.Ensemble.ClosingBlocks;
        double deviation = _scaling.Deviation(needed);
        StallLaw law = StallLaw.Expected(_code.Ensemble, _code.BlockCount, needed, _scaling.IsNoisy) with
        {
            Limit = needed + _scaling.Margin(needed) + (Shortfall() * StallLaw.Variance(needed)),
        };
        if (_scaling.Channel.FadesInBlocks)
        {
            // A block in a deep fade is lost from whichever side a wave comes.
            double outage = _scaling.Outage(parameter, law.Limit, law.Width * deviation);
            double fades = Math.Max(1, _scaling.Channel.FadesIn(_format.BlockCodewordLength));
            return new StallForecast(Math.Min(1, Safety * blocks * outage), (_rawErrorRate / 2) + (FadedLoss / fades));
        }

        double wave = blocks * law.Chance(capacity, deviation);

        // Where blocks share only information, both ends of the chain start a wave, and under FF-FB a frame is lost
        // only if both stall.
        bool twoWaves = StallLaw.HasWaves(_code.Ensemble, _code.BlockCount)
            && _code.Graph is { IsCoupled: true, SharesParities: false } && _decoder.WindowFor(_code) == _code.BlockCount;
        return new StallForecast(Math.Min(1, Safety * (twoWaves ? wave * wave : wave)), _rawErrorRate / 2);
    }

    // How far the decoder falls short of density evolution, in variances of the channel's capacity.
    private double Shortfall()
    {
        int? rounds = IsCoupled ? _decoder.Rounds : null;
        int steps = Math.Min(_decoder.Iterations ?? int.MaxValue, rounds ?? int.MaxValue);
        return (1.0 / steps) + (_scaling.IsNoisy && _decoder.Algorithm == SoftAlgorithm.MaxLog ? MaxLogShortfall : 0);
    }

    private double NeededCapacity(CancellationToken cancellationToken)
    {
        if (double.IsNaN(Volatile.Read(ref _neededCapacity)))
        {
            double deviation = StallLaw.BlockDeviation(_format.Rate, _format.BlockCodewordLength, isNoisy: false);
            double tolerance = Math.Clamp(deviation / 20, 1e-4, 1e-3);
            double threshold = _scaling.ErasureThreshold(tolerance, cancellationToken);
            Volatile.Write(ref _neededCapacity, StallLaw.Inside(1 - threshold));
        }

        return _neededCapacity;
    }
}
