global using TemporaryFolder = TurboCoupling.Tests.TemporaryFolder;

namespace TurboCoupling.Cli.Tests;

internal static class TemporaryFolderExtensions
{
    /// <summary>Runs a verb that turns one file of the folder into another.</summary>
    public static TccRun Convert(this TemporaryFolder folder, string line, string input, string output) =>
        TccRun.Of(line, folder[input], "-o", folder[output]);
}
