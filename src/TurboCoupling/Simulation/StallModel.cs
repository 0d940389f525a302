namespace TurboCoupling;

/// <summary>
/// Tells a frame whose decoding stalled from one that only touches the floor, and forecasts stalls too rare to have
/// been seen. Thread-safe.
/// </summary>
internal sealed class StallModel
{
    // A light codeword costs a block two or three information bits, whatever its length. So a frame may lose three bits
    // in each wrong block without having stalled, and a stall takes twice as many on top of that.
    private const double FewestStallBits = 6, FewestFloorBits = 3;

    // The forecast is raised by this factor. It is a choice: a forecast that is too high only widens an interval, and
    // one that is too low lets it miss the truth. docs/validation.md has the coverage that results.
    private const double Safety = 3;

    /// <summary>
    /// The capacity that max-log needs beyond MAP, in units of <see cref="StallLaw.Variance"/>. The calibration
    /// <c>DecoderShortfalls</c> measures it again.
    /// </summary>
    public const double MaxLogShortfall = 0.04;

    // An allowance for the share of its bits that a block loses in an outage, if one fade covers it. A fade that leaves
    // nothing loses half of them and one that barely fails loses few, and this is midway.
    private const double FadedLoss = 0.25;

    private readonly FrameFormat _format;
    private readonly CoupledCode _code;
    private readonly DecoderOptions _decoder;
    private readonly FrameScaling _scaling;
    private readonly double _rawErrorRate, _stallBits, _floorBitsPerBlock;

    // It is found when first needed. A Lazy would store the exception of a cancelled attempt, and throw it for ever.
    private double _neededCapacity = double.NaN;

    public StallModel(FrameFormat format, SimulationOptions options)
    {
        (_format, _code, _decoder, _scaling) =
            (format, format.Code, options.Decoder, new FrameScaling(format, options));
        ChannelKind hard = _scaling.IsNoisy ? ChannelKind.Bsc : ChannelKind.Bec;
        _rawErrorRate = hard.ParameterAtCapacity(StallLaw.ClampCapacity(format.Rate), format.Rate);
        (_stallBits, _floorBitsPerBlock) = StallLimits();
    }

    private bool IsCoupled => _code.Ensemble.Memory > 0;

    /// <summary>Whether a frame has lost more bits than light words in its wrong blocks would explain.</summary>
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
            && _code.Graph is { IsCoupled: true, SharesParities: false }
            && _decoder.WindowFor(_code) == _code.BlockCount;
        return new StallForecast(Math.Min(1, Safety * (twoWaves ? wave * wave : wave)), _rawErrorRate / 2);
    }

    /// <summary>
    /// The bit errors from which a frame has stalled, and how many more each of its wrong blocks adds to that limit.
    /// </summary>
    private (double StallBits, double FloorBitsPerBlock) StallLimits()
    {
        // The floor costs a few bits. A stall leaves a good part of a block as it was received, which is taken as at
        // least a quarter of its errors. The limit lies between the two, at √K unless a stall may leave fewer.
        double ofStall = _rawErrorRate * _code.BlockLength / 4;
        if (ofStall >= FewestStallBits)
        {
            double between = Math.Min(Math.Sqrt(_code.BlockLength), ofStall);
            return (Math.Round(Math.Max(FewestStallBits, between)), Math.Round(Math.Max(FewestFloorBits, between / 4)));
        }

        // In a short block of a high rate a stall leaves hardly more than the floor does. A frame that may be either
        // counts as stalled, since taking it for the floor would keep a point running and its interval too narrow.
        if (IsCoupled)
        {
            return (FewestStallBits, Math.Min(FewestFloorBits, ofStall));
        }

        return (ofStall < FewestFloorBits ? 1 : Math.Round(ofStall), 0);
    }

    // The capacity that the decoder may need beyond density evolution's, in units of StallLaw.Variance. A limit of n
    // iterations or rounds is allowed 1/n, which errs on the high side; the calibration DecoderShortfalls shows by how
    // much.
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
            Volatile.Write(ref _neededCapacity, StallLaw.ClampCapacity(1 - threshold));
        }

        return _neededCapacity;
    }
}
