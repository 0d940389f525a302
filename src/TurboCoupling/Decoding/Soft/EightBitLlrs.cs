using System.Diagnostics.CodeAnalysis;

namespace TurboCoupling;

/// <summary>Lets the soft decoders take 8-bit LLRs, which decode exactly as floats of the same values do.</summary>
/// <remarks>
/// Such values are rarely true LLRs. State their unit as <see cref="DecoderOptions.LlrScale"/>, such as 0.125 for
/// three fractional bits, or choose <see cref="SoftAlgorithm.MaxLog"/>, which takes any scale.
/// </remarks>
[SuppressMessage("ApiDesign", "RS0026", Justification = "They mirror the overloads for floats.")]
public static class EightBitLlrs
{
    /// <summary>Decodes one frame.</summary>
    /// <param name="decoder">The decoder.</param>
    /// <param name="llrs"><see cref="CoupledCode.CodewordLength"/> LLRs; positive means 0.</param>
    /// <param name="information">Receives <see cref="CoupledCode.InformationLength"/> bits.</param>
    /// <param name="cancellationToken">Stops the decoding.</param>
    /// <returns>How the decoding went.</returns>
    /// <exception cref="ArgumentException">A length is wrong, or the values are bits.</exception>
    public static SoftDecodingResult Decode(
        this SoftDecoder decoder,
        ReadOnlySpan<sbyte> llrs,
        Span<byte> information,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(decoder);
        using var wide = new WidenedLlrs(llrs);
        return decoder.DecodeLlrs(
            decoder.Checked(wide.Values, Declaration.Signed), information, default, check: null, cancellationToken);
    }

    /// <summary>Decodes one frame to bits and their a-posteriori LLRs.</summary>
    /// <param name="decoder">The decoder.</param>
    /// <param name="llrs"><see cref="CoupledCode.CodewordLength"/> LLRs; positive means 0.</param>
    /// <param name="information">Receives <see cref="CoupledCode.InformationLength"/> bits.</param>
    /// <param name="posterior">Receives their LLRs, on the input's scale and clipped; 0 if undecided.</param>
    /// <param name="cancellationToken">Stops the decoding.</param>
    /// <returns>How the decoding went.</returns>
    /// <exception cref="ArgumentException">A length is wrong, or the values are bits.</exception>
    public static SoftDecodingResult Decode(
        this SoftDecoder decoder,
        ReadOnlySpan<sbyte> llrs,
        Span<byte> information,
        Span<float> posterior,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(decoder);
        decoder.RequirePosterior(posterior);
        using var wide = new WidenedLlrs(llrs);
        return decoder.DecodeLlrs(
            decoder.Checked(wide.Values, Declaration.Signed), information, posterior, check: null, cancellationToken);
    }

    /// <summary>Decodes several frames, as <see cref="SoftDecoder.DecodeMany"/> does.</summary>
    /// <param name="decoder">The decoder.</param>
    /// <param name="llrs">The frames' LLRs, one frame after another.</param>
    /// <param name="information">Receives their information bits, one frame after another.</param>
    /// <param name="results">Receives how each went. Its length is the number of frames.</param>
    /// <param name="cancellationToken">Stops the decoding.</param>
    /// <exception cref="ArgumentException">A length is wrong, or the values are bits.</exception>
    public static void DecodeMany(
        this SoftDecoder decoder,
        ReadOnlySpan<sbyte> llrs,
        Span<byte> information,
        Span<SoftDecodingResult> results,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(decoder);
        using var wide = new WidenedLlrs(llrs);
        decoder.DecodeManyLlrs(
            decoder.Checked(wide.Values, Declaration.Signed), information, results, cancellationToken);
    }

    /// <summary>Takes the next block, as <see cref="StreamingSoftDecoder.Push"/> does.</summary>
    /// <param name="decoder">The decoder.</param>
    /// <param name="block">That block's <see cref="CoupledCode.BlockCodewordLength"/> LLRs; positive means 0.</param>
    /// <param name="information">Receives the oldest block's bits. K bytes always suffice.</param>
    /// <param name="written">The number of bits written.</param>
    /// <returns>Whether a block came out.</returns>
    /// <exception cref="ArgumentException">A length is wrong, or the values are bits.</exception>
    /// <exception cref="InvalidOperationException">The previous frame has not been flushed.</exception>
    public static bool Push(
        this StreamingSoftDecoder decoder, ReadOnlySpan<sbyte> block, Span<byte> information, out int written)
    {
        ArgumentNullException.ThrowIfNull(decoder);
        using var wide = new WidenedLlrs(block);
        return decoder.PushDeclared(wide.Values, Declaration.Signed, information, out written);
    }
}
