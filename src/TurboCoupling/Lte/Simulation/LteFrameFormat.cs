using System.Diagnostics.CodeAnalysis;

namespace TurboCoupling;

/// <summary>
/// One transmission of LTE as the frame of a <see cref="Simulator"/>: a transport block, or one code block without a
/// CRC. Immutable.
/// </summary>
/// <remarks>
/// A code block of a transport block is lost if it fails its CRC or if its bits are wrong. Frames that are wrong and
/// yet pass are errors like any other, and are also counted as <see cref="ErrorCounts.UndetectedErrors"/>.
/// </remarks>
/// <example><code>new Simulator(new LteFrameFormat(6000, new LteTransmission(12000)), options)</code></example>
[SuppressMessage("ApiDesign", "RS0026", Justification = "The first argument tells the constructors apart.")]
public sealed class LteFrameFormat : FrameFormat
{
    /// <summary>Sends transport blocks.</summary>
    /// <param name="transportBlock">A, the information bits in each.</param>
    /// <param name="transmission">G, which is at least A; the redundancy version; and the Qm of the modulation.</param>
    /// <param name="softBufferBits">N_IR, the receiver's room for all code blocks together, if it is limited.</param>
    /// <param name="seed">Picks the data and the noise.</param>
    /// <exception cref="ArgumentException">A value is out of range, or G cannot be shared among the blocks.</exception>
    public LteFrameFormat(int transportBlock, LteTransmission transmission, int? softBufferBits = null, long seed = 0)
        : this(new LteTransportCode(transportBlock, softBufferBits), transmission, seed) =>
        RateMatching = new RateMatching(
            transmission.CodeBits,
            transmission.RedundancyVersion,
            softBufferBits,
            transportBlock,
            transmission.BitsPerSymbol,
            transmission.Layers);

    /// <summary>Sends rate-matched code blocks without a CRC.</summary>
    /// <param name="code">
    /// LTE's turbo code: one block of <see cref="RscCode.Lte"/>, with QPP and tails. Its seed picks data and noise.
    /// </param>
    /// <param name="transmission">E, as its code bits, which is at least K; and the redundancy version.</param>
    /// <param name="softBufferBits">N_cb, if the receiver cannot store the whole circular buffer.</param>
    /// <exception cref="ArgumentException">The code is another, or a value is out of range.</exception>
    public LteFrameFormat(CoupledCode code, LteTransmission transmission, int? softBufferBits = null)
        : this(code, [SingleBlock(code, softBufferBits)], code.BlockLength, transmission) =>
        RateMatching = new RateMatching(transmission.CodeBits, transmission.RedundancyVersion, softBufferBits);

    private LteFrameFormat(LteTransportCode code, LteTransmission transmission, long seed)
        : this(LongestCode(code, seed), [.. code.Blocks], code.InformationLength, transmission) => Transport = code;

    private LteFrameFormat(CoupledCode code, CodeBlock[] blocks, int informationLength, LteTransmission transmission)
        : base(code)
    {
        ArgumentNullException.ThrowIfNull(transmission);
        transmission.RequireFits(blocks.Length);
        if (transmission.CodeBits < informationLength)
        {
            throw Require.OutOfRange(
                "codeBits", $"{transmission.CodeBits} code bits can never carry {informationLength} information bits.");
        }

        (CodeBlocks, Transmission) = (blocks, transmission);
        (InformationLength, CodewordLength, Blocks) = (informationLength, transmission.CodeBits, blocks.Length);
    }

    /// <summary>Null if a frame is one code block without a CRC.</summary>
    internal LteTransportCode? Transport { get; }

    internal CodeBlock[] CodeBlocks { get; }

    internal LteTransmission Transmission { get; }

    internal override int BlockCodewordLength => Transmission.CodeBits / Blocks;

    /// <summary>A code block's bits among those that are sent.</summary>
    internal Range Sent(int block) => Transmission.Part(block, Blocks);

    /// <summary>The information bits that a code block carries; the last also has the CRC24A after them.</summary>
    internal Range Information(int block) =>
        CodeBlocks[block].Payload.Start..(int)Math.Min(CodeBlocks[block].Payload.End.Value, InformationLength);

    internal override FrameEngine CreateEngine(SimulationOptions options) =>
        Transport is null || Transmission.BitsPerSymbol % options.Modulation.BitsPerSymbol == 0
            ? new LteEngine(this, options)
            : throw Require.Invalid(
                "modulation",
                $"The transmission is of {Transmission.BitsPerSymbol} bits a symbol, unlike {options.Modulation}.");

    internal override double ErasureThreshold(
        SimulationOptions options, double tolerance, CancellationToken cancellation) =>
        new RateMatchedThreshold(CodeBlocks[^1].Buffer, Transmission.RedundancyVersion, BlockCodewordLength)
            .Find(isNoisy: options.Channel != ChannelKind.Bec, cancellation);

    private static CoupledCode LongestCode(LteTransportCode code, long seed)
    {
        CoupledCode longest = code.Blocks[^1].Buffer.Code;
        return new CoupledCode(longest.Ensemble, longest.BlockLength, chainLength: 1, longest.Interleaver, seed);
    }

    private static CodeBlock SingleBlock(CoupledCode code, int? softBufferBits)
    {
        int k = LteTurboCode.BlockLengthOf(code);
        return new(new CircularBuffer(k, fillerBits: 0, LteTransportCode.RequireSoftBuffer(softBufferBits)), ..k, ..k);
    }
}
