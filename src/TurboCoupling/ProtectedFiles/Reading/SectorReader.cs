namespace TurboCoupling;

/// <summary>
/// Reads a stream that may lie on a failing disk, and gives zeros for the sectors that cannot be read. Positions count
/// from where the stream stood at first. A stream that cannot seek cannot be read past an error.
/// </summary>
/// <remarks>
/// A disk takes long over every read that fails, so the end of a bad stretch is found by steps that grow, and no
/// stretch is read twice.
/// </remarks>
internal sealed class SectorReader(StreamAccess input)
{
    private const int SmallestSector = 512, LargestSector = 4096;

    // After an error so much is read sector by sector, since a long read that fails does not say where.
    private const int CarefulLength = 1 << 20;

    // A step through a bad stretch may pass over good sectors and land on a bad one, which loses them. So a step is
    // only a sixth of what is known to be bad. Longer steps would save failing reads and lose more.
    private const int StretchPerStep = 6;

    // A device does not tell its length, and one that fails for so long has gone altogether.
    private const long LongestStretch = 1L << 33;

    private readonly long _origin = input.Stream.CanSeek ? input.Stream.Position : 0;
    private readonly byte[] _probe = new byte[SmallestSector];

    // Where bad stretches start and end in the stream, ascending.
    private readonly List<(long Start, long End)> _bad = [];
    private (long Start, long End) _careful;
    private int? _sectorSize;

    public long UnreadableBytes { get; private set; }

    /// <summary>The first error that was passed over.</summary>
    public IOException? Error { get; private set; }

    /// <summary>Reads at least so many bytes, unless the stream ends before.</summary>
    public async ValueTask<int> ReadAsync(long position, Memory<byte> buffer, int least)
    {
        if (!input.Stream.CanSeek)
        {
            return await input.ReadAsync(buffer, least).ConfigureAwait(false);
        }

        int done = 0;
        for (int count = 1; done < least && count > 0; done += count)
        {
            count = await ReadSomeAsync(_origin + position + done, buffer[done..]).ConfigureAwait(false);
        }

        return done;
    }

    private async ValueTask<int> ReadSomeAsync(long at, Memory<byte> buffer)
    {
        while (true)
        {
            // No stretch ends at long.MaxValue, so the search fails and gives the first that starts after this byte.
            int next = ~_bad.BinarySearch((at, long.MaxValue));
            if (next > 0 && _bad[next - 1].End - at is > 0 and long left)
            {
                buffer.Span[..(int)Math.Min(left, buffer.Length)].Clear();
                return (int)Math.Min(left, buffer.Length);
            }

            bool isCareful = at >= _careful.Start && at < _careful.End;
            long most = isCareful ? SmallestSector - (at % SmallestSector) : buffer.Length;
            most = Math.Min(Math.Min(most, buffer.Length), next < _bad.Count ? _bad[next].Start - at : most);
            if (await TryReadAsync(at, buffer[..(int)most]).ConfigureAwait(false) is int count)
            {
                return count;
            }

            if (isCareful)
            {
                long end = await FindEndAsync(at - (at % SmallestSector)).ConfigureAwait(false);
                end = Math.Min(end, next < _bad.Count ? _bad[next].Start : end);
                _bad.Insert(next, (at, end));
                UnreadableBytes += end - at;
                _careful = (end, end + CarefulLength);
            }
            else
            {
                _careful = (at, at + CarefulLength);
            }
        }
    }

    /// <summary>Where the bad stretch ends that begins with a sector.</summary>
    private async ValueTask<long> FindEndAsync(long start)
    {
        long length = input.Stream.Length > 0 ? input.Stream.Length : long.MaxValue;
        async ValueTask<bool> IsBadAsync(long at) =>
            at < length && await TryReadAsync(at, _probe).ConfigureAwait(false) is null;

        int sector = _sectorSize ?? SmallestSector;
        long bad = start, good = start - (start % sector) + sector;
        while (await IsBadAsync(good).ConfigureAwait(false))
        {
            if (length == long.MaxValue && good - start >= LongestStretch)
            {
                throw Error!;
            }

            long step = Math.Max(1, (good - start) / StretchPerStep / sector) * sector;
            (bad, good) = (good, good + step);
        }

        // The bisection goes by whole sectors of the size that earlier stretches have shown. When one is left, a read
        // of its last 512 bytes confirms that it is bad to its end.
        while (good - bad > SmallestSector)
        {
            long half = (good - bad) / 2 / sector * sector, middle = good - (half > 0 ? half : SmallestSector);
            (bad, good) = await IsBadAsync(middle).ConfigureAwait(false) ? (middle, good) : (bad, middle);
        }

        // The size of a sector is taken to be the largest power of two that divides the ends of all bad stretches so
        // far.
        _sectorSize = 1 << (int)long.TrailingZeroCount(start | good | (long)(_sectorSize ?? LargestSector));
        return Math.Min(good, length);
    }

    private async ValueTask<int?> TryReadAsync(long at, Memory<byte> buffer)
    {
        try
        {
            // After an error a stream's position is anywhere.
            if (Error is not null || input.Stream.Position != at)
            {
                input.Stream.Position = at;
            }

            return await input.ReadAsync(buffer, least: 1).ConfigureAwait(false);
        }
        catch (IOException error)
        {
            // The end of a file may lie in a bad sector too.
            Error ??= error;
            return input.Stream.Length > 0 && at >= input.Stream.Length ? 0 : null;
        }
    }
}
