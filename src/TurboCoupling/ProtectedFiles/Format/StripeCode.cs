namespace TurboCoupling;

/// <summary>
/// The code and the dealing that turn a stripe's message into its packets. All stripes of one size share them.
/// Immutable.
/// </summary>
internal sealed class StripeCode
{
    private readonly StripeHeader _header;

    /// <param name="header">A header that <see cref="StripeHeader.Admits"/> the code.</param>
    /// <param name="code">The code that it describes.</param>
    public StripeCode(StripeHeader header, CoupledCode code)
    {
        (_header, Code, Frames) = (header, code, header.Message.Frames(code));
        Dealing = new Dealing(header, Frames * FrameCodeword);
    }

    public CoupledCode Code { get; }

    public Layout Layout => Code.Layout;

    public Dealing Dealing { get; }

    public Message Message => _header.Message;

    public int Frames { get; }

    public int PacketCount => _header.PacketCount;

    public int PacketSymbols => _header.PacketSymbols;

    /// <summary>The information symbols of a frame.</summary>
    public int FrameInformation => (int)Code.InformationLength;

    /// <summary>The code symbols of a frame.</summary>
    public int FrameCodeword => (int)Code.CodewordLength;

    /// <summary>The symbols of the message, padded to whole frames.</summary>
    public int PaddedSymbols => Frames * FrameInformation;

    /// <summary>The code of a header that was read, or null if it describes none within the format's limits.</summary>
    /// <param name="header">The header.</param>
    /// <param name="latest">The code of the stripe before, of which all or a part may serve again.</param>
    public static StripeCode? TryDraw(StripeHeader header, StripeCode? latest)
    {
        if (latest?.Serves(header) == true)
        {
            return latest;
        }

        try
        {
            CoupledCode code = latest?._header.Code == header.Code ? latest.Code : header.Code.Draw();
            return header.Admits(code) ? new StripeCode(header, code) : null;
        }
        catch (ArgumentException)
        {
            // The fields of a forged header can each be in range and still make no code.
            return null;
        }
    }

    /// <summary>Whether a stripe has the same sizes and code, so that this object serves it too.</summary>
    public bool Serves(StripeHeader header) =>
        (header.Length, header.PacketCount, header.PacketSymbols, header.Code)
        == (_header.Length, PacketCount, PacketSymbols, _header.Code);

    /// <summary>Where a block's information starts in the message.</summary>
    public int MessageStart(int frame, int block) => (frame * FrameInformation) + (int)Layout.InformationStart(block);

    /// <summary>Where the first <paramref name="count"/> symbols of a block went. Information comes first.</summary>
    public IEnumerable<Dealing.Run> Find(int frame, int block, int count) =>
        Dealing.Find((frame * FrameCodeword) + (int)Layout.CodewordStart(block), count);
}
