namespace TurboCoupling;

/// <summary>
/// Decodes frames of LLRs, ln(P(0)/P(1)), of a coupled or an ordinary turbo code. Reusable; make one for each thread,
/// since two at once get an <see cref="InvalidOperationException"/>.
/// </summary>
/// <remarks>
/// <para>
/// An LLR of 0 is an erasure and an infinite one a known bit. <see cref="SoftAlgorithm.Map"/> clips LLRs at ±30.5.
/// For values on another scale see <see cref="DecoderOptions.LlrScale"/>. The bits do not depend on the machine.
/// </para>
/// <para>
/// An uncoupled block is visited once, by default for up to 64 iterations. A coupled one gets one iteration a visit (8
/// if the rounds are limited), in as many rounds as bring progress; a window then moves on as soon as its oldest block
/// is decoded. Without early stopping both defaults are 8.
/// </para>
/// </remarks>
public sealed class SoftDecoder
{
    private readonly CoupledCode _code;
    private readonly DecoderOptions _options;
    private readonly SimdWidth _width;
    private readonly SoftReceiver _single;
    private SoftReceiver? _several;
    private OneThread _guard;

    /// <summary>Allocates the working memory for a code.</summary>
    /// <param name="code">The code.</param>
    /// <param name="options">The algorithm and schedule; by default MAP under FF-FB, until progress ends.</param>
    /// <exception cref="ArgumentException">The window is too small, or the frame too large to hold.</exception>
    public SoftDecoder(CoupledCode code, DecoderOptions? options = null)
        : this(code, options, SimdWidth.Best)
    {
    }

    internal SoftDecoder(CoupledCode code, DecoderOptions? options, SimdWidth width)
    {
        ArgumentNullException.ThrowIfNull(code);
        code.RequireWholeFrame();
        (_code, _options, _width) = (code, options ?? new DecoderOptions(), width);
        _single = new SoftReceiver(code, _options, frames: 1, width);
    }

    /// <summary>Decodes one frame into a new array.</summary>
    /// <param name="llrs"><see cref="CoupledCode.CodewordLength"/> LLRs; positive means 0.</param>
    /// <param name="cancellationToken">Stops the decoding.</param>
    /// <returns>The information bits. The other overloads also say whether to trust them.</returns>
    /// <exception cref="ArgumentException">The length is wrong, an LLR is NaN, or the values are bits.</exception>
    public byte[] Decode(ReadOnlySpan<float> llrs, CancellationToken cancellationToken = default)
    {
        byte[] information = new byte[_code.InformationLength];
        Decode(llrs, information, cancellationToken);
        return information;
    }

    /// <summary>Decodes one frame without allocating.</summary>
    /// <param name="llrs"><see cref="CoupledCode.CodewordLength"/> LLRs; positive means 0.</param>
    /// <param name="information">Receives <see cref="CoupledCode.InformationLength"/> bits.</param>
    /// <param name="cancellationToken">Stops the decoding.</param>
    /// <returns>How the decoding went.</returns>
    /// <exception cref="ArgumentException">A length is wrong, an LLR is NaN, or the values are bits.</exception>
    public SoftDecodingResult Decode(
        ReadOnlySpan<float> llrs, Span<byte> information, CancellationToken cancellationToken = default) =>
        DecodeLlrs(Checked(llrs, Declaration.None), information, default, check: null, cancellationToken);

    /// <summary>Decodes one frame to bits and their a-posteriori LLRs, without allocating.</summary>
    /// <param name="llrs"><see cref="CoupledCode.CodewordLength"/> LLRs; positive means 0.</param>
    /// <param name="information">Receives <see cref="CoupledCode.InformationLength"/> bits.</param>
    /// <param name="posterior">Receives their LLRs, on the input's scale and clipped; 0 if undecided.</param>
    /// <param name="cancellationToken">Stops the decoding.</param>
    /// <returns>How the decoding went.</returns>
    /// <exception cref="ArgumentException">A length is wrong, an LLR is NaN, or the values are bits.</exception>
    public SoftDecodingResult Decode(
        ReadOnlySpan<float> llrs,
        Span<byte> information,
        Span<float> posterior,
        CancellationToken cancellationToken = default)
    {
        RequirePosterior(posterior);
        return DecodeLlrs(Checked(llrs, Declaration.None), information, posterior, check: null, cancellationToken);
    }

    /// <summary>
    /// Decodes several frames, up to 16 side by side in the SIMD lanes where that is faster: for short blocks, or
    /// without early stopping. Frames that share lanes iterate until the last has finished, so a hard frame may end
    /// otherwise than it would alone. The working memory for this is allocated once, when first needed.
    /// </summary>
    /// <param name="llrs">The frames' LLRs, one frame after another.</param>
    /// <param name="information">Receives their information bits, one frame after another.</param>
    /// <param name="results">Receives how each went. Its length is the number of frames.</param>
    /// <param name="cancellationToken">Stops the decoding.</param>
    /// <exception cref="ArgumentException">A length is wrong, an LLR is NaN, or the values are bits.</exception>
    public void DecodeMany(
        ReadOnlySpan<float> llrs,
        Span<byte> information,
        Span<SoftDecodingResult> results,
        CancellationToken cancellationToken = default) =>
        DecodeManyLlrs(Checked(llrs, Declaration.None), information, results, cancellationToken);

    /// <summary>The values, if they can be LLRs. A stated scale says that they are.</summary>
    internal ReadOnlySpan<float> Checked(ReadOnlySpan<float> llrs, Declaration declared)
    {
        SoftValues.RequireLlrs(llrs, _options.LlrScale is null ? declared : Declaration.Llrs);
        return llrs;
    }

    internal void RequirePosterior(Span<float> posterior) =>
        _code.RequireInformation(posterior.Length, nameof(posterior));

    /// <summary>Decodes frames whose values are known to be LLRs.</summary>
    internal void DecodeManyLlrs(
        ReadOnlySpan<float> llrs,
        Span<byte> information,
        Span<SoftDecodingResult> results,
        CancellationToken cancellationToken)
    {
        using OneThread.Turn turn = OneThread.Enter(ref _guard, this);
        int n = (int)_code.CodewordLength, k = (int)_code.InformationLength;
        Require.Length(llrs.Length, (long)results.Length * n, "LLRs", nameof(llrs));
        Require.Length(information.Length, (long)results.Length * k, "information bits", nameof(information));
        int lanes = SoftLanes.BestFrames(_code, _options);
        for (int first = 0; first < results.Length;)
        {
            SoftReceiver receiver = lanes > 1 && results.Length - first >= lanes
                ? _several ??= new SoftReceiver(_code, _options, lanes, _width)
                : _single;
            Run(receiver, llrs[(first * n)..], information[(first * k)..], default, cancellationToken);
            for (int frame = 0; frame < receiver.Frames; frame++)
            {
                results[first++] = receiver.Result(frame);
            }
        }
    }

    /// <summary>Decodes one frame whose values are known to be LLRs.</summary>
    /// <param name="llrs">The frame.</param>
    /// <param name="information">Receives its bits.</param>
    /// <param name="posterior">Receives their LLRs, unless it is empty.</param>
    /// <param name="check">Stops an uncoupled code as soon as its bits pass.</param>
    /// <param name="cancellationToken">Stops the decoding.</param>
    internal SoftDecodingResult DecodeLlrs(
        ReadOnlySpan<float> llrs,
        Span<byte> information,
        Span<float> posterior,
        IStopCheck? check,
        CancellationToken cancellationToken)
    {
        using OneThread.Turn turn = OneThread.Enter(ref _guard, this);
        _code.RequireCodeword(llrs.Length, nameof(llrs));
        _code.RequireInformation(information.Length, nameof(information));
        _single.Check = check;
        Run(_single, llrs, information, posterior, cancellationToken);
        return _single.Result(0);
    }

    private void Run(
        SoftReceiver receiver,
        ReadOnlySpan<float> llrs,
        Span<byte> information,
        Span<float> posterior,
        CancellationToken cancellationToken)
    {
        int length = (int)_code.CodewordLength;
        bool again = true;
        for (int attempt = 0; again; attempt++)
        {
            receiver.Begin();
            for (int frame = 0; frame < receiver.Frames; frame++)
            {
                receiver.Scale(frame).Survey(llrs.Slice(frame * length, length));
            }

            receiver.Decode(new FramesInMemory(_code, receiver, llrs, information, posterior), cancellationToken);
            again = false;
            for (int frame = 0; attempt == 0 && frame < receiver.Frames; frame++)
            {
                again |= receiver.Scale(frame).TryRetract();
            }
        }
    }

    private readonly ref struct FramesInMemory(
        CoupledCode code,
        SoftReceiver receiver,
        ReadOnlySpan<float> received,
        Span<byte> information,
        Span<float> posterior) : ISoftFrames
    {
        private readonly ReadOnlySpan<float> _received = received;
        private readonly Span<byte> _information = information;
        private readonly Span<float> _posterior = posterior;

        public ReadOnlySpan<float> Received(int block, int frame) =>
            _received[(frame * (int)code.CodewordLength)..][code.Layout.CodewordRange(block)];

        public void Decoded(int block, int frame, ReadOnlySpan<byte> bits, ReadOnlySpan<float> llrs)
        {
            int start = (int)((frame * code.InformationLength) + code.Layout.InformationStart(block));
            receiver.Scale(frame).Review(Received(block, frame), llrs);
            bits.CopyTo(_information[start..]);
            if (!_posterior.IsEmpty)
            {
                llrs.CopyTo(_posterior[start..]);
            }
        }
    }
}
