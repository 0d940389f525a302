namespace TurboCoupling;

/// <summary>A file was left alone because writing it would destroy other work: its content, or another run's.</summary>
/// <param name="message">Names the file and the conflict.</param>
public sealed class FileConflictException(string message) : IOException(message);
