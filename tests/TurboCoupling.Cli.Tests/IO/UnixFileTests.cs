using System.Diagnostics;
using System.Text.Json.Nodes;

namespace TurboCoupling.Cli.Tests;

[System.Runtime.Versioning.UnsupportedOSPlatform("windows")]
public sealed class UnixFileTests : IDisposable
{
    private const string Simulate = "simulate -K 64 -L 4 --epsilon 0.7 -e 0 -t 1 -n";

    private readonly TemporaryFolder _folder;

    public UnixFileTests()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Needs Unix files.");
        _folder = new TemporaryFolder();
        Directory.CreateDirectory(_folder["a/b"]);
        Directory.CreateSymbolicLink(_folder["w"], "a/b");
        File.CreateSymbolicLink(_folder["a/b/last.json"], "../run.json");
        File.CreateSymbolicLink(_folder["chain.json"], _folder["w/last.json"]);
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("w/last.json")]
    [InlineData("w/../run.json")]
    [InlineData("chain.json")]
    public void A_run_is_saved_resumed_and_locked_where_the_links_lead(string name)
    {
        File.WriteAllText(_folder["run.json"], "unrelated");

        TccRun.Of($"{Simulate} 24 -o", _folder[name]).Exit.Should().Be(0);
        TccRun.Of($"{Simulate} 48 -o", _folder[name]).Exit.Should().Be(0);
        TccRun.Of($"{Simulate} 8 -o", _folder[name]).Exit.Should().Be(0);

        Frames(File.ReadAllText(_folder["a/run.json"])).Should().Be(48);
        File.ReadAllText(_folder["run.json"]).Should().Be("unrelated");
        using var other = Hold(_folder["a/run.json"]);
        TccRun.Of($"{Simulate} 8 -o", _folder[name]).ShouldBeRefused("Another run");
    }

    [Theory]
    [InlineData("w/last.json")]
    [InlineData("w/../run.json")]
    public void A_merge_guards_the_file_that_it_would_replace(string name)
    {
        TccRun.Of($"{Simulate} 8 -o", _folder["part.json"]).Exit.Should().Be(0);

        _folder.Convert("merge", "part.json", name).Exit.Should().Be(0);
        File.WriteAllText(_folder["a/run.json"], "precious");
        _folder.Convert("merge", "part.json", name).ShouldBeRefused("holds something else");
    }

    [Fact]
    public void A_loop_of_links_is_refused()
    {
        File.CreateSymbolicLink(_folder["loop.json"], "loop.json");

        TccRun.Of($"{Simulate} 8 -o", _folder["loop.json"]).ShouldBeRefused("form a loop");
    }

    [Fact]
    public void A_device_needs_no_lock()
    {
        using var other = Hold("/dev/null");

        TccRun.Of($"{Simulate} 8 -o /dev/null --plot /dev/null").Exit.Should().Be(0);
    }

    [Fact]
    public async Task A_named_pipe_gets_one_whole_result()
    {
        File.WriteAllText(_folder["a.csv"], "epsilon,ber\n0.5,0.1\n");
        string pipe = MakePipe();
        async Task<string> Through(string line, params string[] more)
        {
            Task<TccRun> writer = Task.Run(() => TccRun.Of(line, [.. more, "-o", pipe]));
            string text = await Task.Run(() => File.ReadAllText(pipe)).WaitAsync(TimeSpan.FromMinutes(1));
            (await writer.WaitAsync(TimeSpan.FromMinutes(1))).Exit.Should().Be(0);
            return text;
        }

        (await Through("plot", _folder["a.csv"])).Should().Contain("</svg>");
        Frames(await Through($"{Simulate} 8")).Should().Be(8);
    }

    [Fact]
    public async Task Writing_stops_quietly_when_the_reader_leaves()
    {
        File.WriteAllBytes(_folder["big"], new byte[500_000]);
        string pipe = MakePipe();

        Task<TccRun> writer = Task.Run(() => TccRun.Of("encode", _folder["big"], "-o", pipe));
        File.OpenRead(pipe).Dispose();

        (await writer).Should().Be(new TccRun(ExitCode.BrokenPipe, "", ""));
    }

    [Theory]
    [InlineData("664")]
    [InlineData("777")]
    [InlineData("640")]
    public void A_replaced_file_keeps_its_mode_whatever_the_umask(string octal)
    {
        var mode = (UnixFileMode)Convert.ToInt32(octal, 8);
        File.WriteAllText(_folder["out"], "old");
        File.SetUnixFileMode(_folder["out"], mode);

        OutputFile.Replace(_folder["out"], "new");

        File.GetUnixFileMode(_folder["out"]).Should().Be(mode);
    }

    [Theory]
    [InlineData("encode --force", "old")]
    [InlineData("encode --force", "")]
    [InlineData("plot", "old")]
    public void A_read_only_file_is_refused(string verb, string content)
    {
        File.WriteAllText(_folder["a.csv"], "epsilon,ber\n0.5,0.1\n");
        File.WriteAllText(_folder["out.svg"], content);
        File.SetUnixFileMode(_folder["out.svg"], UnixFileMode.UserRead);

        _folder.Convert(verb, "a.csv", "out.svg").ShouldBeRefused("out.svg", "read-only");
        File.ReadAllText(_folder["out.svg"]).Should().Be(content);
    }

    private static ResumableSimulation Hold(string path) => new(new(Ensemble.Pic(0.25), 64, 4), new(), [], path);

    private static long Frames(string json) => (long)JsonNode.Parse(json)["results"][0]["frames"];

    private string MakePipe()
    {
        using Process mkfifo = Process.Start("mkfifo", [_folder["pipe"]]);
        mkfifo.WaitForExit();
        return _folder["pipe"];
    }
}
