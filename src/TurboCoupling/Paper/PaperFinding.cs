namespace TurboCoupling;

/// <summary>One cell of a table of the paper, or one claim of a figure, beside what was computed. Immutable.</summary>
public sealed record PaperFinding
{
    // The paper cuts thresholds off after four decimals, so the true one lies up to 1e-4 above the printed one. Ours
    // are good to 1e-5, and twice that is allowed on either side.
    private const double Below = 0.00002, Above = 0.00012;

    private PaperFinding(string subject, string quantity, double paper, double computed, PaperVerdict verdict) =>
        (Subject, Quantity, Paper, Computed, Verdict) = (subject, quantity, paper, computed, verdict);

    /// <summary>The <see cref="PaperItem.Name"/> of the table or figure.</summary>
    public string Item { get; internal init; } = "";

    /// <summary>The code or curve that it is about.</summary>
    public string Subject { get; }

    /// <summary>What is compared.</summary>
    public string Quantity { get; }

    /// <summary>The printed value, the middle of a printed range, or the bound that a claim sets.</summary>
    public double Paper { get; }

    /// <summary>The computed value; NaN if a simulation did not reach it.</summary>
    public double Computed { get; }

    /// <summary>How the two stand to each other.</summary>
    public PaperVerdict Verdict { get; private init; }

    /// <summary><see cref="Paper"/> in words, if it is a range or a bound.</summary>
    public string? PaperText { get; internal init; }

    /// <summary>The reason for a misprint, or how a claim is read.</summary>
    public string? Note { get; internal init; }

    /// <summary>The scheme of a table's cell, such as <c>pic</c>.</summary>
    public string? Ensemble { get; internal init; }

    /// <summary>The design rate of a table's cell.</summary>
    public double? Rate { get; internal init; }

    /// <summary>The coupling memory of a table's cell.</summary>
    public int? Memory { get; internal init; }

    /// <summary>The coupling ratio of a table's cell.</summary>
    public double? Lambda { get; internal init; }

    internal static PaperFinding OfThreshold(
        string subject, double paper, double computed, string quantity = "threshold") =>
        new(subject, quantity, paper, computed, Agreement(computed >= paper - Below && computed <= paper + Above));

    internal static PaperFinding Within(string subject, string quantity, double paper, double computed, double slack) =>
        new(subject, quantity, paper, computed, Agreement(Math.Abs(computed - paper) <= slack));

    internal static PaperFinding AtMost(string subject, string quantity, double bound, double computed) =>
        new(subject, quantity, bound, computed, Claim(computed <= bound)) { PaperText = Invariant($"≤ {bound}") };

    internal static PaperFinding Exceeds(string subject, string quantity, double bound, double computed) =>
        new(subject, quantity, bound, computed, Claim(computed > bound)) { PaperText = Invariant($"> {bound}") };

    /// <summary>Turns the verdict Differs into Misprint, if the computed value is the one that was meant.</summary>
    internal PaperFinding OrMisprint(double meant, double tolerance, string note) =>
        Verdict == PaperVerdict.Differs && Math.Abs(Computed - meant) <= tolerance
            ? this with { Verdict = PaperVerdict.Misprint, Note = note }
            : this;

    private static PaperVerdict Agreement(bool agrees) => agrees ? PaperVerdict.Agrees : PaperVerdict.Differs;

    private static PaperVerdict Claim(bool held) => held ? PaperVerdict.Held : PaperVerdict.NotHeld;
}
