namespace TurboCoupling.Tests;

public sealed class OutputFileTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_file_of_an_open_descriptor_is_added_to()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux opens a descriptor's file afresh.");
        File.WriteAllText(_folder["log"], "old");
        using (var log = new FileStream(_folder["log"], FileMode.Append, FileAccess.Write, FileShare.ReadWrite))
        {
            OutputFile.Replace($"/dev/fd/{log.SafeFileHandle.DangerousGetHandle()}", "new");
        }

        File.ReadAllText(_folder["log"]).Should().Be("oldnew");
    }

    [Fact]
    public void Nothing_changes_before_the_commit_and_nothing_is_left_without_one()
    {
        File.WriteAllText(_folder["out"], "old");
        using (var output = OutputFile.Create(_folder["out"], overwrite: true))
        {
            output.Stream.Write("new"u8);
        }

        File.ReadAllText(_folder["out"]).Should().Be("old");
        _folder.Names.Should().Equal("out");
    }

    [Fact]
    public void A_file_that_appears_meanwhile_is_not_replaced()
    {
        using var output = OutputFile.Create(_folder["out"], overwrite: false);
        File.WriteAllText(_folder["out"], "theirs");

        FluentActions.Invoking(output.Commit).Should().Throw<IOException>();
        File.ReadAllText(_folder["out"]).Should().Be("theirs");
    }

    [Fact]
    [System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
    public void Links_permissions_and_devices_are_kept()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs Unix files.");
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        File.WriteAllText(_folder["target"], "old");
        File.SetUnixFileMode(_folder["target"], Private);
        File.CreateSymbolicLink(_folder["link"], "target");

        OutputFile.Replace(_folder["link"], "new");
        using var discard = OutputFile.Create("/dev/null", overwrite: false);

        (File.ReadAllText(_folder["target"]), File.GetUnixFileMode(_folder["target"])).Should().Be(("new", Private));
        new FileInfo(_folder["link"]).LinkTarget.Should().Be("target");
        discard.Stream.Should().BeOfType<FileStream>().Which.Name.Should().Be("/dev/null");
    }
}
