using System.Diagnostics;
using System.Text;

namespace TurboCoupling;

/// <summary>
/// A file that long work saves again and again. Only one process at a time can hold it, even through different links. A
/// pipe or a device gets only the last version.
/// </summary>
internal sealed class CheckpointFile : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1), LastSavePatience = TimeSpan.FromSeconds(3);

    private readonly OutputFile? _direct;
    private readonly FileStream? _lock;
    private readonly Action<Exception>? _onFailure;
    private readonly Stopwatch _sinceTried = Stopwatch.StartNew();
    private bool _isFailing;

    /// <summary>Takes hold of the file.</summary>
    /// <param name="path">The file, which need not exist.</param>
    /// <param name="onFailure">Is told when saving along the way starts to fail.</param>
    /// <exception cref="IOException">The file cannot be written, or another process holds it.</exception>
    public CheckpointFile(string path, Action<Exception>? onFailure = null)
    {
        _onFailure = onFailure;
        Path = new OutputTarget(path).File.FullName;
        OutputFile output = OutputFile.Create(path, overwrite: true);
        if (output.IsDirect)
        {
            _direct = output;
            return;
        }

        output.Dispose();
        try
        {
            // The system drops the lock with the process, so a lock file left by a crash is harmless.
            _lock = new FileStream(
                Path + ".lock", FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
        }
        catch (IOException) when (File.Exists(Path + ".lock"))
        {
            throw new FileConflictException($"Another run is writing '{path}'.");
        }
    }

    /// <summary>Where the file really is. A link that is redirected later does not move it.</summary>
    public string Path { get; }

    public bool HasContent => _direct is null && new OutputTarget(Path).HasContent;

    /// <summary>Saves at most once a second. A failure does not end the work: the next save may succeed.</summary>
    public void SaveIfDue(Func<string> text)
    {
        if (_direct is not null || _sinceTried.Elapsed < Interval)
        {
            return;
        }

        try
        {
            OutputFile.Replace(Path, text());
            _isFailing = false;
        }
        catch (Exception error) when (Retry.IsFileError(error))
        {
            if (!_isFailing)
            {
                _onFailure?.Invoke(error);
            }

            _isFailing = true;
        }

        _sinceTried.Restart();
    }

    /// <summary>Saves the last version, trying for some seconds.</summary>
    /// <exception cref="IOException">It was not saved.</exception>
    public void SaveLast(string text)
    {
        if (_direct is not null)
        {
            _direct.Stream.Write(Encoding.UTF8.GetBytes(text));
            _direct.Commit();
            return;
        }

        try
        {
            Retry.For(LastSavePatience, () => OutputFile.Replace(Path, text));
        }
        catch (Exception error) when (Retry.IsFileError(error))
        {
            throw new IOException($"The last results were not saved. {error.Message}", error);
        }
    }

    public void Dispose()
    {
        _direct?.Dispose();
        _lock?.Dispose();
    }
}
