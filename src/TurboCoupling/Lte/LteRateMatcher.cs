using System.Buffers;

namespace TurboCoupling;

/// <summary>
/// The rate matching of one code block, 3GPP TS 36.212 section 5.1.4.1, and its inverse. It adds no CRC; for whole
/// transport blocks see <see cref="LteTransportCode"/>. Immutable and thread-safe.
/// </summary>
public sealed class LteRateMatcher
{
    private readonly CircularBuffer _buffer;

    /// <summary>Makes the rate matcher of a block size.</summary>
    /// <param name="blockLength">K, one of LTE's 188 lengths from 40 to 6144.</param>
    /// <param name="fillerBits">F, the zeros that start the block. They and their upper parity are not sent.</param>
    /// <param name="softBufferBits">N_cb, if the receiver cannot store the whole circular buffer.</param>
    /// <exception cref="ArgumentOutOfRangeException">LTE has no such K, or a value is out of range.</exception>
    public LteRateMatcher(int blockLength, int fillerBits = 0, int? softBufferBits = null) =>
        _buffer = new CircularBuffer(blockLength, fillerBits, LteTransportCode.RequireSoftBuffer(softBufferBits));

    /// <summary>The turbo code, whose codewords are the streams d0, d1 and d2.</summary>
    public CoupledCode Code => _buffer.Code;

    /// <summary>Picks the bits of a transmission.</summary>
    /// <param name="codeword">A codeword of <see cref="Code"/>.</param>
    /// <param name="redundancyVersion">rv, from 0 to 3.</param>
    /// <param name="sent">Receives the bits. Its length is E.</param>
    /// <exception cref="ArgumentException">A length, a bit or the version is wrong, or the spans overlap.</exception>
    public void Match(ReadOnlySpan<byte> codeword, int redundancyVersion, Span<byte> sent)
    {
        Code.RequireCodeword(codeword.Length, nameof(codeword));
        LteTransmission.RequireCodeBits(sent.Length, nameof(sent));
        Bit.RequireBits(codeword);
        Require.Apart(codeword, sent, nameof(sent));
        if (codeword[.._buffer.FillerBits].IndexOf((byte)1) is >= 0 and int index)
        {
            throw Require.Invalid(nameof(codeword), $"Filler bits must be 0, but index {index} holds 1.");
        }

        _buffer.Select(codeword, LteTransmission.RequireVersion(redundancyVersion), sent);
    }

    /// <summary>
    /// Adds a transmission to a codeword's LLRs, which must be on its scale, and sets those that filler bits make known
    /// to ∞.
    /// </summary>
    /// <param name="llrs">The E values received; positive means 0.</param>
    /// <param name="redundancyVersion">rv, from 0 to 3.</param>
    /// <param name="codeword">
    /// The LLRs for a decoder of <see cref="Code"/>: zeros before the first transmission.
    /// </param>
    /// <exception cref="ArgumentException">A length or the version is wrong, or the values are NaN or bits.</exception>
    public void Combine(ReadOnlySpan<float> llrs, int redundancyVersion, Span<float> codeword) =>
        Combine(llrs, Declaration.None, redundancyVersion, codeword);

    /// <inheritdoc cref="Combine(ReadOnlySpan{float}, int, Span{float})"/>
    public void Combine(ReadOnlySpan<sbyte> llrs, int redundancyVersion, Span<float> codeword)
    {
        using var wide = new WidenedLlrs(llrs);
        Combine(wide.Values, Declaration.Signed, redundancyVersion, codeword);
    }

    private void Combine(ReadOnlySpan<float> llrs, Declaration declared, int redundancyVersion, Span<float> codeword)
    {
        Code.RequireCodeword(codeword.Length, nameof(codeword));
        LteTransmission.RequireCodeBits(llrs.Length, nameof(llrs));
        LteTransmission.RequireVersion(redundancyVersion);
        SoftValues.RequireLlrs(llrs, declared);
        float[] sums = ArrayPool<float>.Shared.Rent(_buffer.Length);
        _buffer.FromCodeword(codeword, sums);
        _buffer.Accumulate(llrs, gain: 1, redundancyVersion, sums);
        _buffer.ToCodeword(sums, codeword);
        ArrayPool<float>.Shared.Return(sums);
    }
}
