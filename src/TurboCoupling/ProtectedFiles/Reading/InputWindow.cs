namespace TurboCoupling;

/// <summary>
/// The bytes of a protected file that are next to be scanned, and a way back to earlier ones. Positions count from
/// where the stream stood at first.
/// </summary>
/// <param name="input">The file.</param>
/// <param name="output">What is being written, beside which a pipe's bytes are kept if they must be.</param>
internal sealed class InputWindow(StreamAccess input, Stream output) : IDisposable
{
    /// <summary>The most that <see cref="Has"/> may ask for.</summary>
    public const int MaxWanted = 1 << 17;

    private readonly byte[] _buffer = GC.AllocateUninitializedArray<byte>(4 * MaxWanted);
    private int _start, _end, _wanted;
    private bool _hasEnded;

    // The copy of a stream that cannot seek, and the positions between which it is complete.
    private StreamAccess? _copy;
    private long _copyStart, _copyEnd;

    public SectorReader Reader { get; } = new(input);

    public long BytesRead { get; private set; }

    /// <summary>The position of the first pending byte.</summary>
    public long Position => BytesRead - (_end - _start);

    public ReadOnlySpan<byte> Pending => _buffer.AsSpan(_start.._end);

    /// <summary>
    /// Whether so many bytes are pending, or any at all once the stream has ended. If not, the next
    /// <see cref="FillAsync"/> waits for that many.
    /// </summary>
    public bool Has(int count)
    {
        _wanted = count;
        return _end - _start >= (_hasEnded ? 1 : count);
    }

    public void Advance(int count) => _start += count;

    /// <summary>Reads on; false if the stream had ended.</summary>
    public async ValueTask<bool> FillAsync()
    {
        if (_hasEnded)
        {
            return false;
        }

        if (_start > _buffer.Length / 2)
        {
            await UpdateCopyAsync().ConfigureAwait(false);
            Pending.CopyTo(_buffer);
            (_start, _end) = (0, _end - _start);
        }

        int least = Math.Max(1, _wanted - (_end - _start));
        int count = await Reader.ReadAsync(BytesRead, _buffer.AsMemory(_end), least).ConfigureAwait(false);
        _hasEnded = count < least;
        _end += count;
        BytesRead += count;
        return true;
    }

    /// <summary>
    /// Makes sure that the input can be read again from the packet that was just found. For a pipe, that starts a copy
    /// in a temporary file.
    /// </summary>
    public void KeepFrom(long position)
    {
        if (_copy is null && !input.Stream.CanSeek)
        {
            (_copy, _copyStart, _copyEnd) = (input with { Stream = TemporaryFile.Near(output) }, position, position);
        }
    }

    /// <summary>Reads earlier bytes again, and returns how many it got.</summary>
    public async ValueTask<int> ReadAgainAsync(long position, Memory<byte> bytes)
    {
        if (_copy is null)
        {
            return await Reader.ReadAsync(position, bytes, bytes.Length).ConfigureAwait(false);
        }

        await UpdateCopyAsync().ConfigureAwait(false);
        _copy.Stream.Position = position - _copyStart;
        int count = await _copy.ReadAsync(bytes, bytes.Length).ConfigureAwait(false);
        _copy.Stream.Position = BytesRead - _copyStart;
        return count;
    }

    public void Dispose() => _copy?.Stream.Dispose();

    private async ValueTask UpdateCopyAsync()
    {
        if (_copy is not null && _copyEnd < BytesRead)
        {
            await _copy.WriteAsync(_buffer.AsMemory((_end - (int)(BytesRead - _copyEnd)).._end)).ConfigureAwait(false);
            _copyEnd = BytesRead;
        }
    }
}
