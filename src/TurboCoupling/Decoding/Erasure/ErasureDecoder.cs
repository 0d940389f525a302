namespace TurboCoupling;

/// <summary>
/// Decodes frames from the erasure channel by exact belief propagation. It never guesses: a bit comes back right or as
/// <see cref="Bit.Erased"/>. Reusable; make one for each thread, since two at once get an
/// <see cref="InvalidOperationException"/>.
/// </summary>
public sealed class ErasureDecoder
{
    private readonly CoupledCode _code;
    private readonly ChainDriver<byte> _driver;
    private OneThread _guard;

    /// <summary>Allocates the working memory for a code.</summary>
    /// <param name="code">The code.</param>
    /// <param name="options">The schedule; by default FF-FB until nothing changes.</param>
    /// <exception cref="ArgumentException">The window is too small, or the frame too large to hold.</exception>
    public ErasureDecoder(CoupledCode code, DecoderOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(code);
        code.RequireWholeFrame();
        _code = code;
        _driver = ReceivedWordChain.CreateDriver(code, options ?? new DecoderOptions());
    }

    /// <summary>Decodes one frame into a new array.</summary>
    /// <param name="received">
    /// <see cref="CoupledCode.CodewordLength"/> values: 0, 1 or <see cref="Bit.Erased"/>.
    /// </param>
    /// <param name="cancellationToken">Stops the decoding.</param>
    /// <returns>The information bits, with <see cref="Bit.Erased"/> for those not recovered.</returns>
    /// <exception cref="ArgumentException">The length or a value is wrong.</exception>
    /// <exception cref="InvalidDataException">The received bits contradict the code.</exception>
    public byte[] Decode(ReadOnlySpan<byte> received, CancellationToken cancellationToken = default)
    {
        byte[] information = new byte[_code.InformationLength];
        Decode(received, information, cancellationToken);
        return information;
    }

    /// <summary>Decodes one frame without allocating.</summary>
    /// <param name="received">
    /// <see cref="CoupledCode.CodewordLength"/> values: 0, 1 or <see cref="Bit.Erased"/>.
    /// </param>
    /// <param name="information">
    /// Receives the information bits, with <see cref="Bit.Erased"/> for those not recovered.
    /// </param>
    /// <param name="cancellationToken">Stops the decoding.</param>
    /// <returns>How many information bits remain erased.</returns>
    /// <exception cref="ArgumentException">A length or a value is wrong.</exception>
    /// <exception cref="InvalidDataException">The received bits contradict the code.</exception>
    public int Decode(
        ReadOnlySpan<byte> received, Span<byte> information, CancellationToken cancellationToken = default)
    {
        using OneThread.Turn turn = OneThread.Enter(ref _guard, this);
        _code.RequireCodeword(received.Length, nameof(received));
        _code.RequireInformation(information.Length, nameof(information));
        Bit.RequireBitsOrErasures(received);
        _driver.Decode(received, information, cancellationToken);
        return information.Count(Bit.Erased);
    }
}
