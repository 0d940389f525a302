namespace TurboCoupling;

/// <summary>
/// What a <see cref="Simulator"/> sends as one frame: a codeword as it is, or what an <see cref="LteFrameFormat"/>
/// makes of its information. Immutable.
/// </summary>
public class FrameFormat
{
    // The share of its erased information that a block may keep when it leaves the window. It is generous, because a
    // window over SC-PCC leaves a floor that may be high, and the waterfall is the fall down to that floor.
    private const double WindowLoss = 1e-2;

    /// <summary>Sends codewords as they are.</summary>
    /// <param name="code">Their code.</param>
    public FrameFormat(CoupledCode code)
    {
        ArgumentNullException.ThrowIfNull(code);
        Code = code;
        (InformationLength, CodewordLength, Blocks) = (code.InformationLength, code.CodewordLength, code.ChainLength);
    }

    /// <summary>
    /// The code, whose seed picks the data and the noise. Of several code blocks, that of the longest.
    /// </summary>
    public CoupledCode Code { get; }

    /// <summary>The information bits in a frame, without any CRC.</summary>
    public long InformationLength { get; private protected init; }

    /// <summary>The bits that are sent for them.</summary>
    public long CodewordLength { get; private protected init; }

    /// <summary>The true rate, at which Eb/N0 is taken.</summary>
    public double Rate => (double)InformationLength / CodewordLength;

    /// <summary>The blocks that carry a frame's information.</summary>
    internal int Blocks { get; private protected init; }

    /// <summary>Null if codewords are sent as they are.</summary>
    internal RateMatching? RateMatching { get; private protected init; }

    /// <summary>The bits that are sent for a typical block.</summary>
    internal virtual int BlockCodewordLength => Code.BlockCodewordLength(0);

    /// <summary>Describes the frames for people; the wording may change.</summary>
    /// <returns>One line.</returns>
    public override string ToString() => RateMatching?.Describe(Code.BlockLength) ?? Code.ToString();

    /// <exception cref="ArgumentException">The options do not suit the frames, or these are too large.</exception>
    internal virtual FrameEngine CreateEngine(SimulationOptions options) =>
        options.Channel != ChannelKind.Bec ? new SoftEngine(Code, options)
        : SlicedErasureEngine.Suits(Code) ? new SlicedErasureEngine(Code, options.Decoder, options.FixedCode)
        : new FoldedErasureEngine(Code, options.Decoder, options.FixedCode);

    /// <summary>One less the capacity that decoding needs, by density evolution on the erasure channel.</summary>
    internal virtual double ErasureThreshold(
        SimulationOptions options, double tolerance, CancellationToken cancellation)
    {
        ThresholdOptions chain = ThresholdOptions.For(Code.Ensemble, Code.ChainLength, options.Decoder) with
        {
            Tolerance = tolerance,
            WindowLoss = WindowLoss,
        };
        return DensityEvolution.Threshold(Code.Ensemble, chain, cancellationToken: cancellation);
    }
}
