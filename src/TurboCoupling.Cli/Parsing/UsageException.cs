using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary>Bad usage or bad input, told in the user's terms.</summary>
internal sealed class UsageException(string message) : Exception(message)
{
    public UsageException(Option option, string message)
        : this($"{option.Name}: {message}")
    {
    }
}
