using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace TurboCoupling;

/// <summary>
/// Reads a file on all cores, straight into its array. Several threads help because most of the time goes into the
/// first touch of newly allocated memory.
/// </summary>
internal static class LargeFile
{
    // In bytes. It is a choice: a smaller file is read so quickly that threads would gain little.
    private const int LeastLength = 1 << 22;

    /// <summary>The rest of the stream if it is a large file of whole elements, within the limit; else null.</summary>
    public static T[]? TryRead<T>(Stream stream)
        where T : unmanaged
    {
        int size = Unsafe.SizeOf<T>();

        // The file is read through its handle, which would bypass whatever a subclass of FileStream does in Read.
        if (stream is not FileStream { CanSeek: true, CanRead: true } file || file.GetType() != typeof(FileStream)
            || file.Length - file.Position is not (>= LeastLength and <= WholeFile.MaxLength and long bytes)
            || bytes % size != 0)
        {
            return null;
        }

        (SafeFileHandle handle, long origin) = (file.SafeFileHandle, file.Position);
        T[] elements = GC.AllocateUninitializedArray<T>((int)(bytes / size));
        Elements.InChunks(elements.Length, (start, length) =>
            Fill(MemoryMarshal.AsBytes(elements.AsSpan(start, length)), handle, origin + ((long)start * size)));
        file.Position = origin + bytes;
        return elements;
    }

    private static void Fill(Span<byte> target, SafeFileHandle handle, long offset)
    {
        for (int done = 0; done < target.Length;)
        {
            int count = RandomAccess.Read(handle, target[done..], offset + done);
            done += count > 0 ? count : throw new EndOfStreamException("The file became shorter while it was read.");
        }
    }
}
