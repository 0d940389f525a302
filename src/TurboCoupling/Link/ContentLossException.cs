namespace TurboCoupling;

/// <summary>A <see cref="ByteCodec"/> could not decode all of the content.</summary>
public sealed class ContentLossException : IOException
{
    internal ContentLossException(ReceptionReport report, ReadOnlyMemory<byte> salvaged)
        : base(report.ToString()) => (Report, Salvaged) = (report, salvaged);

    /// <summary>What is missing, and why.</summary>
    public ReceptionReport Report { get; }

    /// <summary>The content with zeros where it is lost; empty if it went to a stream.</summary>
    public ReadOnlyMemory<byte> Salvaged { get; }
}
