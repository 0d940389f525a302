namespace TurboCoupling.Cli.Tests;

public class WildcardsTests
{
    [Theory]
    [InlineData("s-*.json", "s-0.json", "s-1.json")]
    [InlineData("s-0.????", "s-0.json")]
    [InlineData("t-*.json", "t-*.json")]
    [InlineData("missing/*", "missing/*")]
    public void A_pattern_stands_for_its_matches_or_for_itself(string pattern, params string[] names)
    {
        using var folder = new TemporaryFolder();
        Array.ForEach(["s-1.json", "s-0.json", "s-0.json.lock"], name => File.WriteAllText(folder[name], ""));

        Wildcards.Expand(folder[pattern]).Should().Equal(names.Select(name => folder[name]));
    }
}
