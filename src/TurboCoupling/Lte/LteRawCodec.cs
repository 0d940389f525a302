namespace TurboCoupling;

/// <summary>Brings LTE's rate matching and transport blocks to all the frames of a raw file. Thread-safe.</summary>
public static class LteRawCodec
{
    /// <summary>The layout of rate-matched code blocks without a CRC, for <see cref="RawCodec"/>.</summary>
    /// <param name="code">LTE's turbo code: one block of <see cref="RscCode.Lte"/>, with QPP and tails.</param>
    /// <param name="transmission">E, as its code bits, and the redundancy version.</param>
    /// <param name="softBufferBits">N_cb, if the receiver cannot store the whole circular buffer.</param>
    /// <returns>The layout.</returns>
    /// <exception cref="ArgumentException">The code is another, or a value is out of range.</exception>
    public static RawLayout Layout(CoupledCode code, LteTransmission transmission, int? softBufferBits = null)
    {
        ArgumentNullException.ThrowIfNull(transmission);
        transmission.RequireFits(blocks: 1);
        var buffer = new CircularBuffer(
            LteTurboCode.BlockLengthOf(code), fillerBits: 0, LteTransportCode.RequireSoftBuffer(softBufferBits));
        return new RawLayout(
            code, transmission.CodeBits, () => buffer.Positions(transmission.RedundancyVersion, transmission.CodeBits));
    }

    /// <summary>Encodes transport blocks that follow one another.</summary>
    /// <param name="code">The code.</param>
    /// <param name="information">One or more whole transport blocks, one bit to a byte.</param>
    /// <param name="transmission">How each is sent.</param>
    /// <returns>Their transmissions, one after another.</returns>
    /// <exception cref="ArgumentException">The values are not whole transport blocks of bits, or too many.</exception>
    public static byte[] Encode(LteTransportCode code, ReadOnlySpan<byte> information, LteTransmission transmission)
    {
        ArgumentNullException.ThrowIfNull(code);
        code.RequireFits(transmission);
        (int a, int g) = (code.InformationLength, transmission.CodeBits);
        int frames = WholeFrames.Count(information.Length, a, nameof(information));
        byte[] sent = new byte[WholeFrames.TotalLength(frames, g, nameof(information))];
        for (int frame = 0; frame < frames; frame++)
        {
            code.Encode(information.Slice(frame * a, a), transmission, sent.AsSpan(frame * g, g));
        }

        return sent;
    }

    /// <summary>
    /// Combines and decodes the transmissions of transport blocks, on all cores. A frame fails if a CRC does.
    /// </summary>
    /// <param name="code">The code.</param>
    /// <param name="received">Each transmission of the same frames, all as bits or all as LLRs.</param>
    /// <param name="options">What is known of the values. A-posteriori LLRs cannot be had.</param>
    /// <param name="cancellationToken">Stops the decoding.</param>
    /// <returns>The bits without their CRCs, and the verdicts.</returns>
    /// <exception cref="ArgumentException">The frames are not whole or differ, or an option does not apply.</exception>
    public static RawDecodingResult Decode(
        LteTransportCode code,
        IReadOnlyList<(LteTransmission Transmission, ReceivedValues Values)> received,
        RawDecodingOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(code);
        ArgumentNullException.ThrowIfNull(received);
        return new ReceivedTransportBlocks(code, received, options ?? new(), cancellationToken).Decode();
    }
}
