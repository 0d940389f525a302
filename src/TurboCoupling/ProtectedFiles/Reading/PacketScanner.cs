namespace TurboCoupling;

/// <summary>
/// Finds the packets in a stream, intact or with flipped bits, wherever they start and whatever lies between them.
/// </summary>
internal sealed class PacketScanner(InputWindow input)
{
    private readonly KnownPreambles _preambles = new();
    private bool _sawPacket, _sawKnownVersion;
    private int _otherVersion = -1;
    private long _expectedAt;

    // The packet that ends at _expectedAt. If it is damaged, its index may be wrong.
    private (Preamble Preamble, int Index)? _last;

    /// <summary>The bytes passed over so far that belong to no intact packet.</summary>
    public long SkippedBytes { get; private set; }

    // Decisions on damaged packets look at a fixed number of bytes, so that they do not depend on how many the stream
    // happens to have delivered.
    private ReadOnlySpan<byte> Ahead => input.Pending[..Math.Min(input.Pending.Length, InputWindow.MaxWanted)];

    /// <summary>Finds the next packet of a known version. It is valid until the input is filled.</summary>
    /// <returns>False if the input must be filled first.</returns>
    public bool TryNext(out FoundPacket found)
    {
        while (input.Has(Packet.MaxLength))
        {
            bool hasSignature = input.Pending.StartsWith(Packet.Signature);
            _sawPacket |= hasSignature;
            if (hasSignature && Packet.TryRead(input.Pending, out Packet packet))
            {
                if (TryTakeIntact(packet, out found))
                {
                    return true;
                }
            }
            else if (!input.Has(InputWindow.MaxWanted))
            {
                break;
            }
            else if (TryTakeHeadless(out found) || TryTakeDamaged(out found))
            {
                return true;
            }
        }

        found = default;
        return false;
    }

    /// <summary>Judges a stream that has ended. An empty one is what is left when every packet is lost.</summary>
    /// <exception cref="InvalidDataException">It was no protected file of a known version.</exception>
    public void RequireKnownFormat()
    {
        if (!_sawKnownVersion && _otherVersion >= 0)
        {
            throw BadData.Because(
                $"The file has format version {_otherVersion}; this release reads up to {Packet.InterleavedVersion}.",
                "Use a later release.");
        }

        if (!_sawPacket && input.BytesRead > 0)
        {
            throw (Exception?)input.Reader.Error
                ?? BadData.Because($"This is not a protected file: its {input.BytesRead} bytes hold no packet.");
        }
    }

    // If another packet starts inside this one, bytes were cut out of it. Nothing tells where, so its symbols cannot be
    // put in their places and it is useless.
    private static bool IsCut(ReadOnlySpan<byte> bytes, Preamble preamble)
    {
        ReadOnlySpan<byte> inside = bytes[..Math.Min(bytes.Length, preamble.PacketLength + sizeof(ulong) - 1)];
        for (int at = 0; (at = NoisySignature.Find(inside, at + 1, NoisySignature.Loose)) < preamble.PacketLength;)
        {
            if (preamble.Resembles(bytes[at..])
                || (bytes[at..].StartsWith(Packet.Signature) && Packet.TryRead(bytes[at..], out _)))
            {
                return true;
            }
        }

        return false;
    }

    private bool TryTakeIntact(Packet packet, out FoundPacket found)
    {
        if (!packet.HasKnownVersion)
        {
            _otherVersion = packet.Version;
            Skip(packet.Bytes.Length);
            found = default;
            return false;
        }

        _sawKnownVersion = true;
        found = new FoundPacket(packet, _preambles.OfIntact(packet), input.Position) { IsIntact = true };
        input.Advance(packet.Bytes.Length);
        (_expectedAt, _last) = (input.Position, found.Preamble is null ? null : (found.Preamble, packet.Index));
        return true;
    }

    /// <summary>
    /// Takes a packet whose preamble is wiped, as the successor of the last packet. That needs confirming: either a
    /// later packet lies where its index says it should, or the input ends just where the stripe would.
    /// </summary>
    private bool TryTakeHeadless(out FoundPacket found)
    {
        found = default;
        ReadOnlySpan<byte> bytes = Ahead;
        if (input.Position != _expectedAt || _last is not var (preamble, last) || bytes.Length < preamble.PacketLength
            || Wipes.Find(bytes, preamble.PacketLength) is not { } wipes || !wipes.TouchFirst(preamble.Length))
        {
            return false;
        }

        int length = preamble.PacketLength, left = preamble.Header.PacketCount - 1 - last;
        bool isConfirmed = bytes.Length == left * length && bytes.Length < InputWindow.MaxWanted;
        for (int later = 1; !isConfirmed && later < Math.Min(left, bytes.Length / length); later++)
        {
            ReadOnlySpan<byte> other = bytes.Slice(later * length, length);
            isConfirmed = new Packet(other).Index == last + 1 + later && preamble.Matches(other);
        }

        if (isConfirmed)
        {
            wipes = wipes with { Index = last + 1 };
            found = new FoundPacket(new Packet(bytes[..length]), preamble, input.Position) { Wipes = wipes };
            Skip(length);
            (_expectedAt, _last) = (input.Position, (preamble, last + 1));
        }

        return isConfirmed;
    }

    private bool TryTakeDamaged(out FoundPacket found)
    {
        ReadOnlySpan<byte> bytes = Ahead;
        bool isExpected = input.Position == _expectedAt;
        if (_preambles.OfDamaged(bytes, input.Position, isExpected) is not { } preamble
            || bytes.Length < preamble.PacketLength || IsCut(bytes, preamble))
        {
            Skip(NoisySignature.Find(bytes, 1, _preambles.IsEmpty ? NoisySignature.Strict : NoisySignature.Loose));
            found = default;
            return false;
        }

        ReadOnlySpan<byte> after = bytes[preamble.PacketLength..];
        Wipes? wipes = Wipes.Find(bytes, preamble.PacketLength);

        // If no packet follows, a hole has probably begun somewhere in this one. But if its end is wiped, the place is
        // known, and the rest needs no distrust.
        bool endsWiped = wipes?.Bytes[^1].End.Value == preamble.PacketLength;
        found = new FoundPacket(new Packet(bytes[..preamble.PacketLength]), preamble, input.Position)
        {
            IsAtHole = !endsWiped && !after.IsEmpty && NoisySignature.Distance(after) > NoisySignature.Expected,
            Wipes = wipes,
        };
        Skip(preamble.PacketLength);
        (_sawPacket, _expectedAt, _last) = (true, input.Position, (preamble, found.Packet.Index));
        return true;
    }

    private void Skip(int count)
    {
        input.Advance(count);
        SkippedBytes += count;
    }
}
