using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>
/// Decodes transport blocks of any size, and leaves each code block as soon as it passes its CRC. It allocates only
/// for a block size or a number of transmissions that it has not met. Reusable; make one for each thread, since two at
/// once get an <see cref="InvalidOperationException"/>.
/// </summary>
/// <remarks>
/// State <see cref="DecoderOptions.LlrScale"/> if you know it. Otherwise each transmission may be on any scale, and a
/// block that fails is tried again with other guesses of it.
/// </remarks>
public sealed class LteDecoder
{
    private static readonly CrcCheck TransportBlockCrc = new(LteCrc.A), CodeBlockCrc = new(LteCrc.B);

    private readonly DecoderOptions _options;
    private readonly Dictionary<int, SoftDecoder> _decoders = [];
    private readonly BlockTransmissions _received = new();
    private readonly byte[] _bits = new byte[LteTurboCode.BlockLengths[^1]];
    private readonly List<float> _ones = [];

    // Null if the scale is stated.
    private readonly GainSearch? _search;
    private OneThread _guard;

    /// <summary>Makes a decoder.</summary>
    /// <param name="options">The algorithm and the most iterations; by default MAP, until progress ends.</param>
    public LteDecoder(DecoderOptions? options = null)
    {
        options ??= new DecoderOptions();
        _options = options with { LlrScale = options.LlrScale ?? 1 };
        _search = options.LlrScale is null ? new GainSearch() : null;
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
        using OneThread.Turn turn = OneThread.Enter(ref _guard, this), turnOfBuffer = buffer.Enter();
        Require.Length(information.Length, buffer.Code.InformationLength, "information bits", nameof(information));
        Span<bool> passed = buffer.Passed;
        long iterations = 0;
        for (int i = 0; i < passed.Length; i++)
        {
            iterations += passed[i] ? 0 : DecodeBlock(buffer, i, cancellationToken);
        }

        // If every code block has passed and the whole does not, one of them is wrong, and nothing tells which.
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
        CodeBlock block = buffer.Code.Blocks[index];
        int k = block.Buffer.Code.BlockLength;
        if (!_decoders.TryGetValue(k, out SoftDecoder? decoder))
        {
            decoder = _decoders[k] = new SoftDecoder(block.Buffer.Code, _options);
        }

        Span<byte> bits = _bits.AsSpan(0, k);
        CrcCheck check = buffer.Code.BlockCount > 1 ? CodeBlockCrc : TransportBlockCrc;
        _received.Select(buffer, index);
        ReadOnlySpan<float> llrs = _received.Codeword(_search is null ? Ones(buffer.Count) : _search.First(_received));
        SoftDecodingResult result = decoder.DecodeLlrs(llrs, bits, default, check, cancellationToken);
        bits[block.Inputs].CopyTo(buffer.Decoded.AsSpan(block.Payload));
        bool passed = bits.Contains((byte)1) ? check.Accepts(bits, result) : result.Converged;
        long iterations = result.Iterations;

        // A block of zeros has only its convergence to speak for it, and gains that are too large can fake that. So the
        // further guesses of the gains cannot pass such a block. If they all fail, the bits of the first guess stay.
        while (!passed && _search is not null && _search.TryNext())
        {
            result = decoder.DecodeLlrs(_received.Codeword(_search.Gains), bits, default, check, cancellationToken);
            iterations += result.Iterations;
            passed = check.Accepts(bits, result);
            if (passed)
            {
                bits[block.Inputs].CopyTo(buffer.Decoded.AsSpan(block.Payload));
            }
        }

        buffer.Passed[index] = passed;
        return iterations;
    }

    /// <summary>A gain of 1 for each transmission. A stated scale is applied by the decoder itself.</summary>
    private Span<float> Ones(int count)
    {
        CollectionsMarshal.SetCount(_ones, count);
        Span<float> ones = CollectionsMarshal.AsSpan(_ones);
        ones.Fill(1);
        return ones;
    }

    /// <summary>
    /// Zeros pass every CRC, and they are also what a decoder puts out when it knows nothing. So they never stop it,
    /// and count only if it has converged on them.
    /// </summary>
    private sealed class CrcCheck(LteCrc crc) : IStopCheck
    {
        public bool Accepts(ReadOnlySpan<byte> bits) => bits.Contains((byte)1) && crc.Compute(bits) == 0;

        public bool Accepts(ReadOnlySpan<byte> bits, SoftDecodingResult result) =>
            result.UndecidedBits == 0 && Accepts(bits);
    }
}
