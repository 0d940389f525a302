namespace TurboCoupling;

/// <summary>
/// What a <see cref="Simulator"/> sends as one frame: a codeword as it is, or what an <see cref="LteFrameFormat"/>
/// makes of its information. Immutable.
/// </summary>
public class FrameFormat
{
    // A window over SC-PCC leaves a floor that may be high; the waterfall is the fall above it.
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

/// <summary>The settings of frames that are rate-matched, as results record them.</summary>
/// <param name="CodeBits">The bits that are sent.</param>
/// <param name="RedundancyVersion">Which bits those are.</param>
/// <param name="SoftBuffer">The receiver's room, if it is limited.</param>
/// <param name="TransportBlock">The information bits, if they get CRCs and are segmented.</param>
/// <param name="BitsPerSymbol">With <paramref name="Layers"/>, the unit in which blocks share the code bits.</param>
/// <param name="Layers">See <paramref name="BitsPerSymbol"/>.</param>
internal sealed record RateMatching(
    int CodeBits,
    int RedundancyVersion,
    int? SoftBuffer = null,
    int? TransportBlock = null,
    int? BitsPerSymbol = null,
    int? Layers = null)
{
    public string Describe(int blockLength) =>
        (TransportBlock is int bits ? Invariant($"LTE, A = {bits}, G") : Invariant($"LTE, K = {blockLength}, E"))
        + Invariant($" = {CodeBits}, rv {RedundancyVersion}")
        + (SoftBuffer is int room ? Invariant($", soft buffer {room}") : "");
}
