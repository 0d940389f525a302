namespace TurboCoupling.Cli;

internal enum Verdict
{
    /// <summary>The computed value is the printed one, to the digits printed.</summary>
    Agrees,

    /// <summary>It is not, for a known reason that the note gives.</summary>
    Misprint,

    /// <summary>It is not, and nothing explains why.</summary>
    Differs,

    /// <summary>A claim made of a figure is borne out by the simulation.</summary>
    Held,

    NotHeld,
}

/// <summary>One cell of a table of the paper, or one claim of a figure, beside what was computed.</summary>
internal sealed record Finding(string Subject, string Quantity, double Paper, double Computed, Verdict Verdict)
{
    // The paper cuts thresholds off after four digits, and ours are good to 1e-5.
    private const double Below = 0.00002, Above = 0.00012;

    /// <summary>The name of the table or figure.</summary>
    public string Item { get; init; } = "";

    /// <summary>How the table shows <see cref="Paper"/> when it is a range or a bound.</summary>
    public string? PaperText { get; init; }

    public string? Note { get; init; }

    public string? Ensemble { get; init; }

    public double? Rate { get; init; }

    public int? Memory { get; init; }

    public double? Lambda { get; init; }

    public static Finding OfThreshold(string subject, double paper, double computed, string quantity = "threshold") =>
        new(subject, quantity, paper, computed, Agreement(computed >= paper - Below && computed <= paper + Above));

    public static Finding Within(string subject, string quantity, double paper, double computed, double slack) =>
        new(subject, quantity, paper, computed, Agreement(Math.Abs(computed - paper) <= slack));

    public static Finding AtMost(string subject, string quantity, double bound, double computed) =>
        new(subject, quantity, bound, computed, Claim(computed <= bound)) { PaperText = $"≤ {bound}" };

    public static Finding Exceeds(string subject, string quantity, double bound, double computed) =>
        new(subject, quantity, bound, computed, Claim(computed > bound)) { PaperText = $"> {bound}" };

    /// <summary>Puts a difference down to a known misprint, if the computed value is the one meant.</summary>
    public Finding Unless(double meant, double tolerance, string note) =>
        Verdict == Verdict.Differs && Math.Abs(Computed - meant) <= tolerance
            ? this with { Verdict = Verdict.Misprint, Note = note }
            : this;

    private static Verdict Agreement(bool agrees) => agrees ? Verdict.Agrees : Verdict.Differs;

    private static Verdict Claim(bool held) => held ? Verdict.Held : Verdict.NotHeld;
}
