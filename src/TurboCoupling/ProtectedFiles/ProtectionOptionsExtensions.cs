namespace TurboCoupling;

/// <summary>Checks <see cref="ProtectionOptions"/> before there is any content.</summary>
public static class ProtectionOptionsExtensions
{
    /// <summary>Refuses what <see cref="ProtectedFile"/> would refuse whatever the content.</summary>
    /// <param name="options">The options.</param>
    /// <exception cref="ArgumentException">A size is out of range, or a file cannot record the code.</exception>
    public static void Validate(this ProtectionOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        ProtectedFile.Encode(Stream.Null, Stream.Null, options);
    }
}
