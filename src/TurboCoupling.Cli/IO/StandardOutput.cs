using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace TurboCoupling.Cli;

/// <summary>
/// Standard output as a stream that fails once nobody reads it. The stream of <see cref="Console"/> ignores a broken
/// pipe, so <c>tcc encode … | head</c> would go on working after <c>head</c> has left.
/// </summary>
internal static class StandardOutput
{
    private const int UnixBrokenPipe = 32;

    // EPIPE, and Windows' ERROR_BROKEN_PIPE, ERROR_NO_DATA and ERROR_PIPE_NOT_CONNECTED.
    private static readonly int[] BrokenPipeCodes =
        [UnixBrokenPipe, unchecked((int)0x8007006D), unchecked((int)0x800700E8), unchecked((int)0x800700E9)];

    public static bool IsNamedBy(string path) => path is "-" or "/dev/stdout";

    public static Stream Open() =>
        !Console.IsOutputRedirected ? Console.OpenStandardOutput()
        : OperatingSystem.IsWindows() ? OpenOnWindows()
        : new WatchedStream(Console.OpenStandardOutput());

    /// <summary>Whether a write failed because the reader of this or a named pipe has left.</summary>
    public static bool IsBrokenPipe(Exception error) =>
        error.GetBaseException() is IOException cause && BrokenPipeCodes.Contains(cause.HResult);

    // A FileStream reports a broken pipe, so a pipe gets one. A file does not: there a FileStream would write at a
    // position of its own, and not at the one that the shell shares among the commands that write to the file.
    private static Stream OpenOnWindows()
    {
        const int OutputHandle = -11;
        var handle = new SafeFileHandle(GetStdHandle(OutputHandle), ownsHandle: false);
        return !handle.IsInvalid && new FileStream(handle, FileAccess.Write, bufferSize: 0) is { CanSeek: false } pipe
            ? pipe
            : Console.OpenStandardOutput();
    }

    [DllImport("kernel32.dll")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.System32)]
    private static extern nint GetStdHandle(int id);

    [DllImport("libc", EntryPoint = "poll")]
    private static extern int Poll(ref PollRequest request, nuint count, int timeout);

    // The struct pollfd of poll(2).
    private record struct PollRequest(int Descriptor, short Events, short ReturnedEvents);

    // On Unix the console's stream still does the writing, since only it copes with a pipe that another process has
    // left non-blocking. Before each write, poll(2) is asked whether the reader is still there.
    private sealed class WatchedStream(Stream console) : Stream
    {
        // POLLOUT, and POLLERR | POLLHUP.
        private const short Writable = 4, ErrorOrHangUp = 8 | 16;

        public override bool CanRead => false;

        public override bool CanSeek => false;

        public override bool CanWrite => true;

        public override long Length => throw new NotSupportedException();

        public override long Position { get => Length; set => throw new NotSupportedException(); }

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            var request = new PollRequest(Descriptor: 1, Writable, ReturnedEvents: 0);
            if (Poll(ref request, count: 1, timeout: 0) > 0 && (request.ReturnedEvents & ErrorOrHangUp) != 0)
            {
                throw new IOException("Nobody reads the output.", UnixBrokenPipe);
            }

            console.Write(buffer);
        }

        public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

        public override void Flush() => console.Flush();

        public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();
    }
}
