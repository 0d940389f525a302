using System.Text.Json.Nodes;

namespace TurboCoupling.Cli.Tests;

/// <summary>What a command line printed and returned, run in this process.</summary>
internal sealed record TccRun(int Exit, string Out, string Error)
{
    public JsonNode Settings => Json["settings"];

    public JsonArray Results => Json["results"].AsArray();

    private JsonNode Json =>
        Exit == 0 ? JsonNode.Parse(Out) : throw new InvalidOperationException($"Exit {Exit}: {Error}");

    /// <summary>Runs the words of <paramref name="line"/>, followed by arguments that may hold spaces.</summary>
    public static TccRun Of(string line, params string[] more) => Of([.. line.Split(' '), .. more], _ => null, default);

    public static TccRun Of(string[] args, Func<string, string> environment, CancellationToken interrupt)
    {
        using StringWriter output = new(), error = new();
        int exit = Tcc.Run(args, new Terminal(output, error, IsInteractive: false, environment), interrupt);
        return new TccRun(exit, output.ToString(), error.ToString());
    }

    /// <summary>Asserts status 0. Without it, a check that something is absent would pass for a refusal too.</summary>
    public TccRun Succeeded()
    {
        Exit.Should().Be(0, Error);
        return this;
    }

    /// <summary>
    /// Asserts the contract for bad input: status 2, no result, and a line or two with all these words.
    /// </summary>
    public void ShouldBeRefused(params string[] words)
    {
        Exit.Should().Be(2, Error);
        Out.Should().BeEmpty();
        Error.TrimEnd().Split('\n').Should().HaveCountLessThan(3, Error);
        Error.Should().ContainAll(words);
    }

    /// <summary>For the JSON of <c>evolve</c>: asserts that no block has erasures left in the last iteration.</summary>
    public void ShouldEndWithEveryBlockDecoded() => Results.GroupBy(row => (int)row["iteration"]).Last()
        .Max(row => (double)row["erasure"]).Should().BeLessThan(1e-9);
}
