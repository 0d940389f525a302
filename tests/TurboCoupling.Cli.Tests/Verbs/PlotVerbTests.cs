using System.Text;
using System.Xml.Linq;

namespace TurboCoupling.Cli.Tests;

public sealed class PlotVerbTests : IDisposable
{
    // Made up, in the layout that AFF3CT prints.
    private const string Trace = """
        [metadata]
        title=A made-up trace

        [trace]
        # -------|-------|----------|----------|----------|----------|----------||----------|----------
        #  Es/N0 | Eb/N0 |      FRA |       BE |       FE |      BER |      FER ||  SIM_THR |    ET/RT
        #   (dB) |  (dB) |          |          |          |          |          ||   (Mb/s) | (hhmmss)
           -3.77 |  1.00 |      200 |      400 |       50 | 2.00e-02 | 2.50e-01 ||     1.00 | 00h00'01
           -2.77 |  2.00 |     1000 |        0 |        0 | 0.00e+00 | 0.00e+00 ||     1.00 | 00h00'02 x
        # End of the simulation.
        """;

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Overlays_json_csv_and_a_trace_with_limits_and_a_point_without_errors()
    {
        const string Line = "simulate --turbo -K 64 --ebn0 0,9 -n 40 --format";
        File.WriteAllText(_folder["a.json"], TccRun.Of($"{Line} json").Out);
        File.WriteAllText(_folder["b.csv"], TccRun.Of($"{Line} csv").Out);
        File.WriteAllText(_folder["c.txt"], Trace);

        Texts("a.json", "b.csv", "c.txt").Should().Contain(
        [
            "turbo (1,5/7), rate 0.3333, K = 64", "b", "A made-up trace",
            "capacity at rate 0.32", "estimated threshold", "no errors",
        ]);
    }

    [Theory]
    [InlineData("threshold -l 1/8,1/4 -m 1,2,3", "Coupling memory m", "PIC, λ = 0.125")]
    [InlineData("threshold -l 0.1:0.1:0.4 -m 1,2", "Coupling ratio λ", "PIC, m = 2")]
    [InlineData("threshold -l 0.4 -r 0.4,0.5,0.6", "Design rate", "capacity")]
    [InlineData("evolve -L 10 --epsilon 0.7", "Decoding wave", "iteration 0")]
    public void Draws_the_other_verbs_results(string line, params string[] texts)
    {
        File.WriteAllText(_folder["a.csv"], TccRun.Of($"{line} --format csv").Out);

        Texts("a.csv").Should().Contain(texts);
    }

    [Fact]
    public void A_sheet_as_a_spreadsheet_saves_it_reads_the_same()
    {
        static ErrorRatePoint[] Read(byte[] bytes) =>
            [.. new ChartOverlay().Add(new MemoryStream(bytes), "x.csv").ErrorRates.Single().Points];
        const string Saved = "My run;;\r\n\r\n\"Epsilon\";BER;fer\r\n0,6;1,00E-05;0,03\r\n;;\r\n0,65; 0,25 ;1\r\n";

        Read([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Saved)])
            .Should().Equal(Read("epsilon,ber,fer\n0.6,1e-5,0.03\n0.65,0.25,1\n"u8.ToArray())).And.HaveCount(2);
    }

    [Fact]
    public void A_short_log_axis_has_no_two_labels_alike()
    {
        File.WriteAllText(_folder["a.csv"], "epsilon,fer\n11,0.35\n19,1\n");

        Texts("a.csv").Where(text => text is not ("10" or "")).Should().OnlyHaveUniqueItems().And.Contain("0.3");
    }

    [Fact]
    public void Labels_stay_text()
    {
        File.WriteAllText(_folder["c.txt"], Trace);

        TccRun.Of("plot --metric fer --label", "<b>&x_{1}\u0001", _folder["c.txt"], "-o", _folder["out.svg"]);

        ReadTexts().Select(text => text.Replace("\u2060", "", StringComparison.Ordinal).Trim())
            .Should().Contain("<b>&x_{1}");
    }

    [Theory]
    [InlineData("epsilon,ber\n0.5,0.1\n", "holds BEC error rates")]
    [InlineData("ebN0Db,ber\n1,0.1\n2,oops\n", "line 3, ber is 'oops'")]
    [InlineData("ebN0Db,ber\n1,5,0,1\n", "Line 2 has more cells")]
    [InlineData("ebN0Db,ber\n# a note\n#DIV/0!,0.1\n", "ebN0Db is '#DIV/0!'")]
    [InlineData("ebN0Db,ber\n", "no results")]
    [InlineData("hello", "neither")]
    [InlineData("""{"settings": {}, "results": [{"ber": "\ud800"}]}""", "not Unicode")]
    [InlineData("""{"settings": {"\ud800": 1}, "results": []}""", "not Unicode")]
    public void Says_why_a_file_cannot_be_drawn(string text, string reason)
    {
        File.WriteAllText(_folder["c.txt"], Trace);
        File.WriteAllText(_folder["bad.csv"], text);

        TccRun.Of("plot", _folder["c.txt"], _folder["bad.csv"], "-o", _folder["out.svg"])
            .ShouldBeRefused("bad.csv", reason);
        _folder.Names.Should().NotContain("out.svg");
    }

    [Fact]
    public void Refuses_a_file_of_one_huge_line()
    {
        File.WriteAllText(_folder["bits.txt"], new string('1', 12_000_000));

        TccRun.Of("plot", _folder["bits.txt"], "-o", _folder["out.svg"]).ShouldBeRefused("bits.txt", "a line has over");
    }

    private string[] Texts(params string[] files)
    {
        TccRun.Of("plot", [.. files.Select(name => _folder[name]), "-o", _folder["out.svg"]]).Error.Should().BeEmpty();
        return ReadTexts();
    }

    private string[] ReadTexts() =>
    [
        .. from node in XDocument.Load(_folder["out.svg"]).Descendants()
           where node.Name.LocalName == "text"
           select node.Value,
    ];
}
