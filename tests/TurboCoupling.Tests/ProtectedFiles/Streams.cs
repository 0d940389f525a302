namespace TurboCoupling.Tests;

/// <summary>A stream that cannot seek, and gives a few bytes at a time.</summary>
internal sealed class Pipe : MemoryStream
{
    private readonly bool _isOutput;

    public Pipe() => _isOutput = true;

    public Pipe(byte[] bytes)
        : base(bytes)
    {
    }

    public override bool CanSeek => false;

    // A memory stream asks for its own length when it grows.
    public override long Length => _isOutput ? base.Length : throw new NotSupportedException();

    public override long Position
    {
        get => throw new NotSupportedException();
        set => throw new NotSupportedException();
    }

    public override int Read(byte[] buffer, int offset, int count) => base.Read(buffer, offset, Math.Min(count, 777));
}

/// <summary>A stream that refuses synchronous calls as ASP.NET's do, and a seek that would have to flush.</summary>
internal sealed class AsyncOnlyStream(MemoryStream inner, bool canSeek) : Stream
{
    private bool _needsFlush;

    public override bool CanRead => true;

    public override bool CanWrite => true;

    public override bool CanSeek => canSeek;

    public override long Length => canSeek ? inner.Length : throw Refused();

    public override long Position
    {
        get => canSeek ? inner.Position : throw Refused();
        set => inner.Position = canSeek && !_needsFlush ? value : throw Refused();
    }

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        await Task.Yield();
        return inner.Read(buffer.Span[..Math.Min(buffer.Length, 5000)]);
    }

    public override async ValueTask WriteAsync(
        ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
    {
        await Task.Yield();
        inner.Write(buffer.Span);
        _needsFlush = true;
    }

    public override Task FlushAsync(CancellationToken cancellationToken) => Task.FromResult(_needsFlush = false);

    public override void Flush() => throw Refused();

    public override int Read(byte[] buffer, int offset, int count) => throw Refused();

    public override void Write(byte[] buffer, int offset, int count) => throw Refused();

    public override long Seek(long offset, SeekOrigin origin) => throw Refused();

    public override void SetLength(long value) => throw Refused();

    private static InvalidOperationException Refused() => new("The stream does not allow this call.");
}
