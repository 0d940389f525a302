namespace TurboCoupling.Cli;

/// <summary>What turns the frames of a raw file into one or more transmissions, and back.</summary>
/// <param name="InformationLength">The information bits in a frame.</param>
/// <param name="FrameLengths">The values in a frame of each transmission.</param>
/// <param name="Ensemble">The kind of code, which decides the decoder options that apply.</param>
internal abstract record RawCode(long InformationLength, long[] FrameLengths, Ensemble Ensemble)
{
    /// <summary>The true rate of the first transmission.</summary>
    public double Rate => (double)InformationLength / FrameLengths[0];

    /// <summary>The code blocks in a frame that a CRC checks.</summary>
    public virtual int CheckedBlocks => 0;

    /// <summary>The code bits of each block in a frame of the first transmission.</summary>
    public abstract int[] BlockLengths { get; }

    /// <summary>Makes the first transmission.</summary>
    public abstract byte[] Encode(byte[] information);

    public abstract RawDecodingResult Decode(
        ReceivedValues[] received, RawDecodingOptions options, CancellationToken cancellationToken);
}

/// <summary>Codewords, in some order or rate-matched.</summary>
internal sealed record RawCodewords(CoupledCode Code, RawLayout[] Layouts)
    : RawCode(Code.InformationLength, Array.ConvertAll(Layouts, layout => layout.FrameLength), Code.Ensemble)
{
    // A single block may be rate-matched, so its length is that of the frame and not that of the codeword.
    public override int[] BlockLengths => Code.BlockCount == 1
        ? [(int)FrameLengths[0]]
        : [.. Enumerable.Range(0, Code.BlockCount).Select(Code.BlockCodewordLength)];

    public override byte[] Encode(byte[] information) => Layouts[0].Arrange(RawCodec.Encode(Code, information));

    public override RawDecodingResult Decode(
        ReceivedValues[] received, RawDecodingOptions options, CancellationToken cancellationToken)
    {
        ReceivedValues sum = Layouts[0].Collect(received[0]);
        for (int i = 1; i < received.Length; i++)
        {
            sum = Layouts[i].Collect(received[i], sum);
        }

        return RawCodec.DecodeFrames(Code, sum, options, cancellationToken);
    }
}

/// <summary>LTE's transport blocks.</summary>
internal sealed record RawTransportBlocks(LteTransportCode Code, LteTransmission[] Transmissions)
    : RawCode(Code.InformationLength, Array.ConvertAll(Transmissions, one => (long)one.CodeBits), Ensemble.Turbo())
{
    public override int CheckedBlocks => Code.BlockCount;

    public override int[] BlockLengths =>
    [
        .. from block in Enumerable.Range(0, Code.BlockCount)
           select Code.SentRange(block, Transmissions[0]).GetOffsetAndLength(Transmissions[0].CodeBits).Length,
    ];

    public override byte[] Encode(byte[] information) => LteRawCodec.Encode(Code, information, Transmissions[0]);

    public override RawDecodingResult Decode(
        ReceivedValues[] received, RawDecodingOptions options, CancellationToken cancellationToken) =>
        LteRawCodec.Decode(Code, [.. Transmissions.Zip(received)], options, cancellationToken);
}
