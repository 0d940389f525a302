using System.Globalization;

namespace TurboCoupling.Tests;

public class PaperReproductionTests
{
    [Fact]
    public void A_misprint_excuses_only_the_value_that_was_meant()
    {
        static PaperVerdict Judge(double computed) =>
            PaperFinding.OfThreshold("", 0.3303, computed).OrMisprint(0.3003, 0.0002, "").Verdict;

        (Judge(0.33035), Judge(0.3004), Judge(0.31))
            .Should().Be((PaperVerdict.Agrees, PaperVerdict.Misprint, PaperVerdict.Differs));
    }

    [Fact]
    public void A_figure_gives_its_panels_and_claims_in_any_culture()
    {
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };
        var panels = new Dictionary<string, ResultChart>();

        var findings = new PaperReproduction().Run(PaperItem.All.Single(item => item.Name == "memory"), panels.Add);

        panels.Keys.Should().Equal("memory-1-8", "memory-1-2");
        findings.Select(finding => (finding.Item, finding.PaperText, finding.Verdict)).Distinct()
            .Should().Equal(("memory", "> 0", PaperVerdict.Held), ("memory", "> 0.5", PaperVerdict.Held));
    }
}
