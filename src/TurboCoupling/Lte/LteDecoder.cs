using System.Numerics.Tensors;

namespace TurboCoupling;

/// <summary>
/// Decodes transport blocks of any size, and leaves each code block as soon as it passes its CRC. It allocates only
/// for a block size that it has not met. Reusable, but not thread-safe; make one for each thread.
/// </summary>
/// <remarks>
/// The values may be on any scale. State <see cref="DecoderOptions.LlrScale"/> if you know it; otherwise each block is
/// taken to come from a channel that its code can just cope with, since the scale matters least on better ones.
/// </remarks>
public sealed class LteDecoder
{
    private const int Samples = 1 << 11;

    private static readonly CrcCheck Whole = new(LteCrc.A), Segment = new(LteCrc.B);

    private readonly DecoderOptions _options;
    private readonly Dictionary<int, SoftDecoder> _decoders = [];
    private readonly float[] _llrs = new float[(3 * LteTurboCode.BlockLengths[^1]) + 12];
    private readonly byte[] _bits = new byte[LteTurboCode.BlockLengths[^1]];

    // Only for MAP on an unknown scale; max-log takes any.
    private readonly Magnitudes? _magnitudes;

    /// <summary>Makes a decoder.</summary>
    /// <param name="options">The algorithm and the most iterations; by default MAP, until progress ends.</param>
    public LteDecoder(DecoderOptions? options = null)
    {
        _options = options ?? new DecoderOptions();
        if (_options is { Algorithm: SoftAlgorithm.Map, LlrScale: null })
        {
            (_options, _magnitudes) = (_options with { LlrScale = 1 }, new Magnitudes(Samples));
        }
    }

    /// <summary>Decodes the code blocks that have not passed yet, and records those that do.</summary>
    /// <param name="buffer">The transmissions so far.</param>
    /// <param name="information">
    /// Receives <see cref="LteTransportCode.InformationLength"/> bits, with the best guess for a block that failed.
    /// </param>
    /// <param name="cancellationToken">Stops the decoding.</param>
    /// <returns>The verdict. If the blocks pass but the whole does not, any may be wrong, so all have failed.</returns>
    /// <exception cref="ArgumentException">The length or an option is wrong.</exception>
    public LteDecodingResult Decode(
        LteHarqBuffer buffer, Span<byte> information, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(buffer);
        Require.Length(information.Length, buffer.Code.InformationLength, "information bits", nameof(information));
        Span<bool> passed = buffer.Passed;
        long iterations = 0;
        for (int i = 0; i < passed.Length; i++)
        {
            iterations += passed[i] ? 0 : DecodeBlock(buffer, i, cancellationToken);
        }

        if (!passed.Contains(false) && LteCrc.A.Compute(buffer.Decoded) != 0)
        {
            passed.Clear();
        }

        buffer.Decoded.AsSpan(0, information.Length).CopyTo(information);
        int failed = passed.Count(false);
        return new LteDecodingResult(failed == 0, failed, iterations);
    }

    /// <returns>The iterations.</returns>
    private long DecodeBlock(LteHarqBuffer buffer, int index, CancellationToken cancellationToken)
    {
        (CircularBuffer circle, Range payload, Range place) = buffer.Code.Blocks[index];
        int k = circle.Code.BlockLength;
        if (!_decoders.TryGetValue(k, out SoftDecoder? decoder))
        {
            decoder = _decoders[k] = new SoftDecoder(circle.Code, _options);
        }

        Span<byte> bits = _bits.AsSpan(0, k);
        CrcCheck check = buffer.Code.BlockCount > 1 ? Segment : Whole;
        Span<float> llrs = Load(circle, buffer.Sums(index));
        SoftDecodingResult result = decoder.DecodeUntil(llrs, bits, check, cancellationToken);
        bits[place].CopyTo(buffer.Decoded.AsSpan(payload));
        buffer.Passed[index] =
            bits.Contains((byte)1) ? result.UndecidedBits == 0 && check.Accepts(bits) : result.Converged;
        return result.Iterations;
    }

    private Span<float> Load(CircularBuffer circle, ReadOnlySpan<float> sums)
    {
        Span<float> llrs = _llrs.AsSpan(0, (int)circle.Code.CodewordLength);
        llrs.Clear();
        circle.ToCodeword(sums, llrs);
        if (Gain(sums, (double)(circle.Code.BlockLength - circle.FillerBits) / sums.Length) is float gain and not 1)
        {
            TensorPrimitives.Multiply(llrs, gain, llrs);
        }

        FrameDecoder.SetApartFromBits(llrs);
        return llrs;
    }

    private float Gain(ReadOnlySpan<float> sums, double rate)
    {
        // MAP loses less by too much confidence than by too little. Near 1 the values are likely true LLRs.
        const double Margin = 1.19, Least = 0.7, Most = 1.4;
        _magnitudes?.Sample(sums);
        return _magnitudes is { Count: > 0, AreConsistent: false }
            && Margin * _magnitudes.GainNearLimit(rate) is var guess and (< Least or > Most)
            ? (float)guess
            : 1;
    }

    /// <summary>
    /// Zeros pass every CRC, and they are also what a decoder puts out when it knows nothing. So they never stop it,
    /// and count only if it has converged on them.
    /// </summary>
    private sealed class CrcCheck(LteCrc crc) : IStopCheck
    {
        public bool Accepts(ReadOnlySpan<byte> bits) => bits.Contains((byte)1) && crc.Compute(bits) == 0;
    }
}
