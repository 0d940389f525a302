namespace TurboCoupling;

/// <summary>
/// An ensemble that PIC and PPC are measured against, with the threshold of its long chain. Immutable. For real codes
/// and finite chains, see <see cref="Ensemble.ScPcc"/>, <see cref="Ensemble.ScScc"/> and <see cref="Ensemble.ScBcc"/>.
/// </summary>
public sealed record ComparisonEnsemble
{
    /// <summary>The rate without puncturing.</summary>
    public const double LowestRate = 1.0 / 3;

    /// <summary>Makes an ensemble, with its parity punctured at random to reach the rate.</summary>
    /// <param name="scheme">The kind of code.</param>
    /// <param name="rate">The design rate: at least 1/3, the default, and below 1.</param>
    /// <param name="memory">The coupling memory, from 1 to <see cref="Ensemble.MaxMemory"/>.</param>
    /// <param name="code">Both component codes; <see cref="RscCode.Paper"/> by default. SC-BCC has its own.</param>
    /// <exception cref="ArgumentException">A value is out of range, or SC-BCC is given a code.</exception>
    public ComparisonEnsemble(ComparisonScheme scheme, double rate = LowestRate, int memory = 1, RscCode? code = null)
    {
        Scheme = Enum.IsDefined(scheme)
            ? scheme
            : throw Require.OutOfRange(nameof(scheme), $"The scheme must be ScPcc, ScScc or ScBcc, not {scheme}.");
        Rate = rate is >= LowestRate and < 1
            ? rate
            : throw Require.OutOfRange(
                nameof(rate), $"The rate of SC-PCC, SC-SCC and SC-BCC must be at least 1/3 and below 1, not {rate}.");
        Memory = Require.InRange(memory, 1, Ensemble.MaxMemory, "The coupling memory");
        if (scheme == ComparisonScheme.ScBcc && code is not null)
        {
            throw Require.Invalid(nameof(code), $"SC-BCC has its own rate-2/3 component code and cannot use {code}.");
        }

        Code = scheme == ComparisonScheme.ScBcc ? null : code ?? RscCode.Paper;
    }

    /// <summary>The kind of code.</summary>
    public ComparisonScheme Scheme { get; }

    /// <summary>The design rate, 1/(1 + 2ρ).</summary>
    public double Rate { get; }

    /// <summary>The coupling memory m.</summary>
    public int Memory { get; }

    /// <summary>The component code; null for SC-BCC.</summary>
    public RscCode? Code { get; }

    /// <summary>ρ, the share of parity bits that survives puncturing.</summary>
    public double Rho => Math.Min(1, (1 - Rate) / (2 * Rate));

    /// <summary>The equations for each way that a front can run. Only SC-BCC differs from its mirror image.</summary>
    internal Recursion[] CreateRecursions() => Scheme switch
    {
        ComparisonScheme.ScPcc => [Recursion.Of(Ensemble.ScPcc(Memory).WithCode(Code!).WithRho(Rho))],
        ComparisonScheme.ScScc => [Recursion.Of(Ensemble.ScScc(Memory).WithCode(Code!).WithRho(Rho))],
        ComparisonScheme.ScBcc =>
        [
            new ScBccRecursion(Ensemble.ScBcc(Memory).WithRho(Rho), chainLength: null, mirrored: true),
            Recursion.Of(Ensemble.ScBcc(Memory).WithRho(Rho)),
        ],
        _ => throw new NotSupportedException($"The scheme {Scheme} has no density evolution."),
    };
}
