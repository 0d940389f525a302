using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace TurboCoupling.Cli;

/// <summary>Standard output as a stream that fails once nobody reads it, which the console's stream hides.</summary>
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

    // On a file, a FileStream would keep a position of its own, apart from the one that the shell shares.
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

    private record struct PollRequest(int Descriptor, short Asked, short Found);

    // Only the console's stream copes with a pipe that was left non-blocking, so it does the writing on Unix.
    private sealed class WatchedStream(Stream console) : Stream
    {
        private const short Writable = 4, ErrorOrHangUp = 8 | 16;

        public override bool CanRead => false;

        public override bool CanSeek => false;

        public override bool CanWrite => true;

        public override long Length => throw new NotSupportedException();

        public override long Position { get => Length; set => throw new NotSupportedException(); }

        public override void Write(ReadOnlySpan<byte> buffer)
        {
            var request = new PollRequest(Descriptor: 1, Writable, Found: 0);
            if (Poll(ref request, count: 1, timeout: 0) > 0 && (request.Found & ErrorOrHangUp) != 0)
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
