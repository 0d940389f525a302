namespace TurboCoupling;

/// <summary>Finds the intact packets in a stream, wherever they start and whatever lies between them.</summary>
internal sealed class PacketScanner(Stream stream, IProgress<long>? progress, CancellationToken cancellationToken)
{
    private readonly byte[] _buffer = new byte[1 << 18];
    private int _start, _end;
    private bool _exhausted, _sawSignature, _sawCurrentVersion;
    private int _otherVersion = -1;

    public long BytesRead { get; private set; }

    /// <summary>Where in the stream the last packet found starts.</summary>
    public long PacketPosition { get; private set; }

    /// <summary>The bytes passed over so far that belong to no intact packet.</summary>
    public long SkippedBytes { get; private set; }

    /// <summary>Finds the next packet of the current version. It is valid until the next call.</summary>
    /// <exception cref="InvalidDataException">The stream was no protected file of this version.</exception>
    public bool TryNext(out Packet packet)
    {
        while (Refill())
        {
            ReadOnlySpan<byte> pending = _buffer.AsSpan(_start.._end);
            if (!pending.StartsWith(Packet.Signature))
            {
                // Without a match, the last bytes may still be the start of one.
                int found = pending.IndexOf(Packet.Signature);
                Skip(found >= 0 ? found : Math.Max(1, pending.Length - Packet.Signature.Length));
                continue;
            }

            _sawSignature = true;
            if (!Packet.TryRead(pending, out packet))
            {
                Skip(1);
            }
            else if (packet.Version != Packet.CurrentVersion)
            {
                _otherVersion = packet.Version;
                Skip(packet.Bytes.Length);
            }
            else
            {
                _sawCurrentVersion = true;
                PacketPosition = BytesRead - pending.Length;
                _start += packet.Bytes.Length;
                return true;
            }
        }

        RequireKnownFormat();
        packet = default;
        return false;
    }

    private void Skip(int count)
    {
        _start += count;
        SkippedBytes += count;
    }

    // Keeps a whole packet's worth of bytes ahead while the stream lasts.
    private bool Refill()
    {
        if (!_exhausted && _end - _start < Packet.MaxLength)
        {
            cancellationToken.ThrowIfCancellationRequested();
            _buffer.AsSpan(_start.._end).CopyTo(_buffer);
            (_start, _end) = (0, _end - _start);
            int count = stream.ReadAtLeast(_buffer.AsSpan(_end), Packet.MaxLength, throwOnEndOfStream: false);
            _exhausted = count < Packet.MaxLength;
            _end += count;
            BytesRead += count;
            progress?.Report(BytesRead);
        }

        return _start < _end;
    }

    // An empty stream is what is left when every packet is lost, so it counts as a protected file.
    private void RequireKnownFormat()
    {
        if (!_sawCurrentVersion && _otherVersion >= 0)
        {
            throw BadData.Because(
                $"The file has format version {_otherVersion}; this release reads version {Packet.CurrentVersion}.",
                "Use a later release.");
        }

        if (!_sawSignature && BytesRead > 0)
        {
            throw BadData.Because($"This is not a protected file: its {BytesRead} bytes hold no packet.");
        }
    }
}
