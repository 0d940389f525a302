namespace TurboCoupling.Cli.Tests;

public class CsvReportTests
{
    [Fact]
    public void Text_stays_text_and_numbers_keep_their_precision() =>
        new Report<object>([], [new("cell", value => value)], ["=1+1", "a,\"b\"", -1 / 3.0, double.NaN])
            .ToText(ReportFormat.Csv).Should().Be("cell\n'=1+1\n\"a,\"\"b\"\"\"\n-0.3333333333333333\n\n");
}
