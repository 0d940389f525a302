using System.Text;

namespace TurboCoupling.Tests;

public class ChartOverlayTests
{
    // Made up, in the layout that AFF3CT prints.
    private const string Headings = "# Es/N0 | Eb/N0 || FRA | BE | FE | BER | FER\n";
    private const string End = "# End of the simulation.\n";
    private const string At0 = "-4.78 | 0.00 || 100 | 9000 | 100 | 9e-2 | 1\n";
    private const string At0Later = "-4.78 | 0.00 || 1000 | 1000 | 100 | 1e-3 | 0.1\n";
    private const string At1 = "-3.78 | 1.00 || 200 | 2000 | 100 | 1e-2 | 0.5\n";
    private const string Rayleigh = "# * Channel ----\n#    ** Type = RAYLEIGH\n# * Monitor ----\n#    ** Type = STD\n";

    [Theory]
    [InlineData("EbN0,BER")]
    [InlineData("Eb/N0 (dB),Bit error rate")]
    [InlineData("ebno_db,ber")]
    [InlineData("# EbN0,BER")]
    [InlineData("# columns: EbN0, ber\nEbN0,BER")]
    [InlineData("EbN0,BER\n#TODO\n#####\n# Check this!\n#0.2,0.1")]
    public void Reads_a_sheet_as_people_head_it(string head)
    {
        ResultChart chart = Draw($"{head}\n0.5,1e-2\n1.0,1e-4\n");

        (chart.XLabel, Points(chart)).Should().Be(("Eb/N0 (dB)", "0.5:0.01 1:0.0001"));
    }

    [Theory]
    [InlineData("SNR,BER\n1,0.1\n", "epsilon, ebN0Db or crossover")]
    [InlineData("EbN0,BER\n1,0.1\n#NV,0.2\n", "line 3, ebN0Db is '#NV'")]
    [InlineData("EbN0,BER\n1,0.1\n####,0.2\n", "line 3, ebN0Db is '####'")]
    [InlineData("EbN0;BER\n1;0,1\n#Н/Д;0,2\n", "line 3")]
    [InlineData("BER,EbN0\n0.1,1\n#DIV/0!,2\n", "line 3, ber is '#DIV/0!'")]
    [InlineData("EbN0,BER\n1,0.1\n2,#N/A\n", "line 3, ber is '#N/A'")]
    [InlineData("EbN0,BER\n1,0.1\n#REF!,\n", "line 3")]
    public void Names_an_unknown_axis_and_a_cell_with_an_error(string text, string reason) =>
        FluentActions.Invoking(() => Draw(text)).Should().Throw<InvalidDataException>().WithMessage($"*{reason}*");

    [Theory]
    [InlineData(Headings + At0 + At1 + End + Headings + At0Later + End, "0:0.09 1:0.01", "0:0.001")]
    [InlineData(Headings + At0 + End + Headings + At1, "0:0.09", "1:0.01")]
    [InlineData(Headings + At0 + Headings + At0Later + At1, "0:0.09", "0:0.001 1:0.01")]
    [InlineData(Headings + At0 + At1 + At0Later, "0:0.09 1:0.01", "0:0.001")]
    [InlineData(Headings + At0 + Headings + At1, "0:0.09 1:0.01")]
    [InlineData(Headings + At0 + At0Later + At1, "0:0.001 1:0.01")]
    [InlineData("EbN0,BER\n0,0.1\n1,0.2\nEbN0,BER\n2,0.3\n1,0.4\n", "0:0.1 1:0.2", "1:0.4 2:0.3")]
    [InlineData("EbN0,BER\n0,0.1\nEbN0,BER\n1,0.2\n", "0:0.1 1:0.2")]
    [InlineData("EbN0,BER,rate\n0,0.1,0.5\nEbN0,BER,rate\n1,0.2,0.25\n", "0:0.1", "1:0.2")]
    public void Each_run_in_a_file_is_a_curve(string text, params string[] curves)
    {
        ResultChart chart = Draw(text);

        Points(chart).Split(" | ").Should().Equal(curves);
        chart.Curves.Should().OnlyHaveUniqueItems(curve => curve.Label);
    }

    [Theory]
    [InlineData(Rayleigh + Headings + At0, "Rayleigh error rates", "x")]
    [InlineData("command=aff3ct --chn-type \"RAYLEIGH\"\ntitle=T\n" + Headings + At0, "Rayleigh error rates", "T")]
    [InlineData("# * Channel\n# ** Type = BSC\n# EP || FRA | BER\n0.1 || 9 | 0.1", "BSC error rates", "x")]
    [InlineData(
        Rayleigh + Headings + At0 + End + Headings + At1,
        "Rayleigh and AWGN error rates",
        "x, run 1, Rayleigh",
        "x, run 2, AWGN")]
    public void A_trace_is_titled_by_its_channel(string text, string title, params string[] labels)
    {
        ResultChart chart = Draw(text);

        chart.Title.Should().Be(title);
        chart.Curves.Select(curve => curve.Label).Should().Equal(labels);
    }

    [Theory]
    [InlineData("true", "false")]
    [InlineData("WAHR", "FALSCH")]
    public void A_bit_error_rate_that_is_not_settled_is_hollow(string yes, string no)
    {
        ChartOverlay overlay = Read($"epsilon,ber,fer,berSettled\n0.7,0.1,1,{yes}\n0.6,1e-4,0.1,{no}\n0.5,0,0,{no}\n");

        ResultChart both = overlay.ToChart(ChartMetric.Both);

        both.Curves.SelectMany(curve => curve.Points).Where(point => point.IsHollow).Select(point => point.Y)
            .Should().Equal(1e-4);
        both.Note.Should().Contain("not settled");
        overlay.ToChart(ChartMetric.Fer).Note.Should().BeNull();
    }

    // Each row is m, q, λ, ρ and the rate.
    [Theory]
    [InlineData("1,2,.1,1,.31 1,2,.2,1,.29", "Coupling ratio λ", "X")]
    [InlineData("1,2,.1,.45,.5 1,2,.2,.4,.5", "Coupling ratio λ", "X")]
    [InlineData("1,2,.1,1,.31 1,2,.1,.5,.47", "Design rate", "X")]
    [InlineData(
        "1,2,.4,.3,.5 1,2,.5,.17,.6 2,2,.5,.25,.5 2,2,.5,.17,.6 1,2,.5,.1,.7", "Design rate", "X, m = 1", "X, m = 2")]
    [InlineData("1,2,.1,1,.31 1,2,.2,1,.29 1,2,.3,1,.26 1,2,.1,.5,.47", "Coupling ratio λ", "X, ρ = 1", "X, ρ = 0.5")]
    [InlineData("1,2,.4,.3,.5 1,4,.2,.2,.5", "Repetition factor q", "X")]
    public void Thresholds_are_drawn_against_their_longest_sweep(string rows, string axis, params string[] labels)
    {
        string body = string.Concat(rows.Split(' ').Select(row => $"x,{row},0.4,0.5\n"));

        ResultChart chart = Draw($"ensemble,memory,repeat,lambda,rho,rate,threshold,capacity\n{body}");

        chart.XLabel.Should().Be(axis);
        chart.Curves.Select(curve => curve.Label).Should().Equal(labels);
    }

    private static string Points(ResultChart chart) => string.Join(
        " | ",
        chart.Curves.Select(curve =>
            string.Join(' ', curve.Points.Select(point => FormattableString.Invariant($"{point.X}:{point.Y}")))));

    private static ChartOverlay Read(string text) =>
        new ChartOverlay(namesFiles: false).Add(new MemoryStream(Encoding.UTF8.GetBytes(text)), "x.txt");

    private static ResultChart Draw(string text) => Read(text).ToChart(ChartMetric.Ber);
}
