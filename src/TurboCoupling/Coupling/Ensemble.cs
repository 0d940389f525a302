namespace TurboCoupling;

/// <summary>
/// A family of codes: scheme, component codes and ratios, without lengths or interleavers. Density evolution analyses
/// an ensemble, and a <see cref="CoupledCode"/> is one of its members. Immutable.
/// </summary>
/// <example><code>Ensemble.Ppc(lambda: 0.325).WithRate(0.5).WithCode(RscCode.Lte)</code></example>
public sealed record Ensemble
{
    /// <summary>The largest coupling memory.</summary>
    public const int MaxMemory = 1000;

    /// <summary>The largest repetition factor of GSC-PCC.</summary>
    public const int MaxRepetition = 100;

    // The tolerance of comparisons between ratios. It lets λ = 7/9 with rate 1/10 pass, for example, which needs
    // exactly ρ = 1 but may be computed as a little more.
    private const double Slack = 1e-12;

    private Ensemble(Scheme scheme, double lambda, int memory)
    {
        Scheme = scheme;
        Lambda = lambda;
        Memory = memory;
    }

    /// <summary>What neighbouring blocks share.</summary>
    public Scheme Scheme { get; }

    /// <summary>
    /// The coupling ratio λ: the share of a block's input that comes from earlier blocks. For GSC-PCC it is the
    /// repetition ratio: λK information bits are repeated. 0 for the schemes that have none.
    /// </summary>
    public double Lambda { get; private init; }

    /// <summary>The coupling memory m: how many later blocks a block shares bits with. 0 when uncoupled.</summary>
    public int Memory { get; }

    /// <summary>q, how often each encoder of GSC-PCC reads a repeated bit. 1 for the other schemes.</summary>
    public int Repetition { get; private init; } = 1;

    /// <summary>δ, the half steps after which HSC-BCC reads a parity bit. 0 for the other schemes.</summary>
    public int Delay { get; private init; }

    /// <summary>ρ, the share of parity bits that survives puncturing. 1 by default.</summary>
    public double Rho { get; private init; } = 1;

    /// <summary>Which parity bits are sent; null, the default, if they are chosen at random.</summary>
    public PuncturingMask? Puncturing { get; private init; }

    /// <summary>The share of every block's input that is fixed to zero and not sent. 0 by default.</summary>
    public double Shortening { get; private init; }

    /// <summary>The code that reads the input in order. <see cref="RscCode.Paper"/> by default.</summary>
    public RscCode UpperCode { get; private init; } = RscCode.Paper;

    /// <summary>The code that reads the interleaved input. <see cref="RscCode.Paper"/> by default.</summary>
    public RscCode LowerCode { get; private init; } = RscCode.Paper;

    /// <summary>For PPC, the share of the coupled parity that the upper code supplies. 1/2 by default.</summary>
    public double Split { get; private init; } = 0.5;

    /// <summary>How a PPC chain ends. <see cref="Termination.Paper"/> by default.</summary>
    public Termination Termination { get; private init; }

    /// <summary>The design rate: that of an endless chain without tails.</summary>
    public double Rate => InformationShare / (InformationShare + (2 * Rho));

    /// <summary>The L of a code for which none is given: 1 when uncoupled, else 100 or, if more, 2m.</summary>
    public int DefaultChainLength => Memory == 0 ? 1 : Math.Max(100, 2 * Memory);

    /// <summary>The mask; null if there is none, or if it punctures nothing.</summary>
    internal PuncturingMask? EffectiveMask => Rho < 1 ? Puncturing : null;

    /// <summary>The share of a block's input that is new information.</summary>
    internal double InformationShare => 1 - (Construction.RepeatsPerCoupledBit(this) * Lambda) - Shortening;

    /// <summary>The blocks without information that follow a chain's L.</summary>
    internal int ClosingBlocks => Construction.ClosingBlocks(this);

    /// <summary>Whether swapping the upper and the lower encoder's masks changes nothing.</summary>
    internal bool HasAlikeEncoders => UpperCode == LowerCode && Split == 0.5;

    internal Construction Construction => Construction.Of(Scheme);

    /// <summary>
    /// The share of the information bits that each encoder reads only once, and in only one turbo code. Low-weight
    /// codewords are common among those. It is 0 for the serial and braided schemes, which encode parity again.
    /// </summary>
    internal double Unshared => !Construction.IsParallel ? 0
        : Scheme == Scheme.Pic || Repetition > 1 ? Math.Max(0, 1 - (Lambda / InformationShare))
        : 1;

    internal bool HasHighFloor => Unshared > CodeGraph.NegligiblyUnshared;

    /// <summary>Makes the ensemble of a scheme that is chosen at run time.</summary>
    /// <param name="scheme">The scheme.</param>
    /// <param name="lambda">λ, in the scheme's range; 0 for a scheme that has none.</param>
    /// <param name="memory">The coupling memory; by default 1, or 0 when uncoupled. HSC-BCC gets δ = 2m.</param>
    /// <param name="repetition">q; by default 2 for GSC-PCC, and 1 for the other schemes.</param>
    /// <returns>The ensemble, unpunctured, on <see cref="RscCode.Paper"/>.</returns>
    /// <exception cref="ArgumentException">A value is out of range, or does not apply to the scheme.</exception>
    public static Ensemble Create(Scheme scheme, double lambda = 0, int? memory = null, int? repetition = null)
    {
        Ensemble made = scheme switch
        {
            Scheme.Turbo => Turbo(),
            Scheme.Pic => Pic(lambda, memory ?? 1),
            Scheme.Ppc => Ppc(lambda, memory ?? 1),
            Scheme.ScPcc => ScPcc(memory ?? 1),
            Scheme.GscPcc => GscPcc(lambda, repetition ?? 2, memory ?? 1),
            Scheme.ScScc => ScScc(memory ?? 1),
            Scheme.ScBcc => ScBcc(memory ?? 1),
            Scheme.HscBcc => HscBcc(2 * RequireMemory(memory ?? 1)),
            _ => throw Require.OutOfRange(nameof(scheme), $"There is no scheme {scheme}."),
        };
        string? unused = made.Lambda != lambda ? nameof(lambda)
            : made.Memory != (memory ?? made.Memory) ? nameof(memory)
            : made.Repetition != (repetition ?? made.Repetition) ? nameof(repetition)
            : null;
        return unused is null ? made : throw Require.Invalid(unused, $"{made.Construction.Name} has no {unused}.");
    }

    /// <summary>The ordinary, uncoupled turbo code of rate 1/3.</summary>
    /// <returns>The ensemble, unpunctured, on <see cref="RscCode.Paper"/>.</returns>
    public static Ensemble Turbo() => new(Scheme.Turbo, 0, 0);

    /// <summary>Partially information-coupled turbo codes.</summary>
    /// <param name="lambda">The coupling ratio, from 0 to 1/2.</param>
    /// <param name="memory">The coupling memory, from 1 to <see cref="MaxMemory"/>.</param>
    /// <returns>The ensemble, unpunctured, on <see cref="RscCode.Paper"/>.</returns>
    /// <exception cref="ArgumentOutOfRangeException">A value is out of range.</exception>
    public static Ensemble Pic(double lambda, int memory = 1) =>
        new(Scheme.Pic, Require.InRange(lambda, 0, 0.5, "The coupling ratio of PIC"), RequireMemory(memory));

    /// <summary>Partially parity-coupled turbo codes.</summary>
    /// <param name="lambda">The coupling ratio, at least 0 and below 1.</param>
    /// <param name="memory">The coupling memory, from 1 to <see cref="MaxMemory"/>.</param>
    /// <returns>The ensemble, unpunctured, on <see cref="RscCode.Paper"/>.</returns>
    /// <exception cref="ArgumentOutOfRangeException">A value is out of range.</exception>
    public static Ensemble Ppc(double lambda, int memory = 1) =>
        lambda is >= 0 and < 1
            ? new(Scheme.Ppc, lambda, RequireMemory(memory))
            : throw Require.OutOfRange(
                nameof(lambda), $"The coupling ratio of PPC must be at least 0 and below 1, not {lambda}.");

    /// <summary>Spatially coupled parallel concatenated codes, of Moloudi, Lentmaier and Graell i Amat.</summary>
    /// <param name="memory">The coupling memory, from 1 to <see cref="MaxMemory"/>.</param>
    /// <returns>The ensemble, unpunctured, on <see cref="RscCode.Paper"/>.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The memory is out of range.</exception>
    public static Ensemble ScPcc(int memory = 1) => new(Scheme.ScPcc, 0, RequireMemory(memory));

    /// <summary>Generalized SC-PCC, of Qiu, Wu, Yuan and Graell i Amat.</summary>
    /// <param name="lambda">The repetition ratio, from 0 to 1/q.</param>
    /// <param name="repetition">q, from 1, which is SC-PCC, to <see cref="MaxRepetition"/>.</param>
    /// <param name="memory">The coupling memory, from 1 to <see cref="MaxMemory"/>.</param>
    /// <returns>The ensemble, unpunctured, on <see cref="RscCode.Paper"/>.</returns>
    /// <exception cref="ArgumentOutOfRangeException">A value is out of range.</exception>
    public static Ensemble GscPcc(double lambda, int repetition = 2, int memory = 1)
    {
        Require.InRange(repetition, 1, MaxRepetition, "The repetition factor q");
        Require.InRange(lambda, 0, 1.0 / repetition, Invariant($"The repetition ratio at q = {repetition}"));
        return new(Scheme.GscPcc, lambda, RequireMemory(memory)) { Repetition = repetition };
    }

    /// <summary>
    /// Spatially coupled serially concatenated codes, of Moloudi, Lentmaier and Graell i Amat. The upper code is the
    /// outer one, and none of its parity is sent.
    /// </summary>
    /// <param name="memory">The coupling memory, from 1 to <see cref="MaxMemory"/>.</param>
    /// <returns>The ensemble, unpunctured, on <see cref="RscCode.Paper"/>.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The memory is out of range.</exception>
    public static Ensemble ScScc(int memory = 1) => new(Scheme.ScScc, 0, RequireMemory(memory));

    /// <summary>Spatially coupled braided convolutional codes of type II, of the same authors.</summary>
    /// <param name="memory">The coupling memory, from 1 to <see cref="MaxMemory"/>.</param>
    /// <returns>The ensemble, unpunctured. Its encoders are <see cref="RscCode.Paper"/> with a second input.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The memory is out of range.</exception>
    public static Ensemble ScBcc(int memory = 1) => new(Scheme.ScBcc, 0, RequireMemory(memory));

    /// <summary>
    /// Half spatially coupled braided codes, of Wu, Yang, Qiu, Han and Yuan. A block is two half steps, so the memory
    /// is δ/2, rounded up.
    /// </summary>
    /// <param name="delay">δ, from 2 to twice <see cref="MaxMemory"/>.</param>
    /// <returns>The ensemble, unpunctured. Its encoders are <see cref="RscCode.Paper"/> with a second input.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The delay is out of range.</exception>
    public static Ensemble HscBcc(int delay = 2) =>
        new(Scheme.HscBcc, 0, (Require.InRange(delay, 2, 2 * MaxMemory, "The delay δ") + 1) / 2) { Delay = delay };

    /// <summary>Punctures the parity bits periodically.</summary>
    /// <param name="mask">The bits that are still sent.</param>
    /// <returns>A copy with that <see cref="Puncturing"/>, and its <see cref="Rho"/>.</returns>
    /// <exception cref="ArgumentException">SC-SCC is given two masks.</exception>
    public Ensemble WithPuncturing(PuncturingMask mask)
    {
        ArgumentNullException.ThrowIfNull(mask);
        RequireTakes(mask);
        return this with { Rho = mask.Rho, Puncturing = mask };
    }

    /// <summary>Punctures the parity bits at random, in place of any mask.</summary>
    /// <param name="rho">The share that is still sent: above 0, at most 1.</param>
    /// <returns>A copy with that <see cref="Rho"/>.</returns>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="rho"/> is out of range.</exception>
    public Ensemble WithRho(double rho) =>
        rho is > 0 and <= 1
            ? this with { Rho = rho, Puncturing = null }
            : throw Require.OutOfRange(
                nameof(rho), $"The share of parity that is sent must be above 0 and at most 1, not {rho}.");

    /// <summary>Punctures at random to reach a design rate. Shorten first, since that changes the rate.</summary>
    /// <param name="rate">From the unpunctured rate up to, but not including, 1.</param>
    /// <returns>A copy with the <see cref="Rho"/> that gives that rate.</returns>
    /// <exception cref="ArgumentOutOfRangeException">Puncturing cannot reach the rate.</exception>
    public Ensemble WithRate(double rate)
    {
        RequireRate(rate);
        double rho = RhoFor(rate);
        if (rho > 1 + Slack)
        {
            string remedy = Memory == 0 ? "Shorten or couple it"
                : Construction.IsParallel ? "Couple or shorten more" : "Shorten it";
            double lowest = WithRho(1).Rate;
            throw Require.OutOfRange(
                nameof(rate),
                $"Rate {rate:G6} is below {lowest:G6}, the lowest at coupling ratio {Lambda:G6}. {remedy}.");
        }

        return WithRho(rho > 1 - Slack ? 1 : rho);
    }

    /// <summary>Fixes a random share of every block's input to zero, which lowers the rate.</summary>
    /// <param name="shortening">
    /// The share: at least 0, and leaving room for the coupled bits and some information.
    /// </param>
    /// <returns>A copy with that <see cref="Shortening"/> and the same <see cref="Rho"/>.</returns>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="shortening"/> is out of range.</exception>
    public Ensemble WithShortening(double shortening)
    {
        double room = 1 - (Construction.InputsPerCoupledBit(this) * Lambda);
        Ensemble shortened = this with { Shortening = shortening };
        return shortening >= 0 && shortening <= room + Slack && shortened.InformationShare > Slack
            ? shortened
            : throw Require.OutOfRange(
                nameof(shortening),
                $"At λ = {Lambda:G6} shortening must be 0 to {room:G6} and leave information, not {shortening}.");
    }

    /// <summary>Chooses the component codes.</summary>
    /// <param name="code">The upper code.</param>
    /// <param name="lowerCode">The lower code, if it is to differ.</param>
    /// <returns>A copy with those codes.</returns>
    /// <exception cref="ArgumentException">A braided scheme is given another code than its own.</exception>
    public Ensemble WithCode(RscCode code, RscCode? lowerCode = null)
    {
        ArgumentNullException.ThrowIfNull(code);
        Ensemble changed = this with { UpperCode = code, LowerCode = lowerCode ?? code };
        return Construction.OwnCode is null || changed == this
            ? changed
            : throw Require.Invalid(
                nameof(code), $"{Construction.Name} has its own rate-2/3 component code and cannot use another.");
    }

    /// <summary>Divides the coupled parity of PPC between the two component codes.</summary>
    /// <param name="split">The upper code's share, from 0 to 1.</param>
    /// <returns>A copy with that <see cref="Split"/>.</returns>
    /// <exception cref="ArgumentException">The share is out of range, or uneven for another scheme.</exception>
    public Ensemble WithSplit(double split) =>
        Scheme == Scheme.Ppc || split == 0.5
            ? this with { Split = Require.InRange(split, 0, 1, "The upper code's share of the coupled parity") }
            : throw Require.Invalid(
                nameof(split), $"A split of {split} needs PPC, the only scheme that couples parity.");

    /// <summary>Chooses how a PPC chain ends.</summary>
    /// <param name="termination">The termination.</param>
    /// <returns>A copy with that <see cref="Termination"/>.</returns>
    /// <exception cref="ArgumentException">The termination does not apply to this scheme.</exception>
    public Ensemble WithTermination(Termination termination) =>
        termination == Termination.Paper || (termination == Termination.Strong && Scheme == Scheme.Ppc)
            ? this with { Termination = termination }
            : throw Require.Invalid(
                nameof(termination),
                $"Termination {termination} does not apply; only PPC has a choice, Paper or Strong.");

    /// <summary>Describes the ensemble for people; the wording may change.</summary>
    /// <returns>Scheme, codes, coupling and rate.</returns>
    public override string ToString()
    {
        string codes = UpperCode == LowerCode ? $"(1,{UpperCode})" : $"(1,{UpperCode}) and (1,{LowerCode})";
        codes = Construction.OwnCode is null ? $" {codes}" : "";
        string memory = Delay > 0 ? Invariant($", δ = {Delay}") : Memory > 0 ? Invariant($", m = {Memory}") : "";
        string repetition = Repetition == 1 ? "" : Invariant($", q = {Repetition}");
        string lambda = Lambda == 0 ? "" : Invariant($", λ = {Lambda:G4}");
        string mask = Puncturing is null ? "" : $", mask {Puncturing}";
        return Invariant($"{Construction.Name}{codes}{memory}{repetition}{lambda}{mask}, rate {Rate:G4}");
    }

    internal static void RequireRate(double rate)
    {
        if (rate is not (> 0 and < 1))
        {
            throw Require.OutOfRange(nameof(rate), $"The rate must be above 0 and below 1, not {rate}.");
        }
    }

    internal bool Takes(PuncturingMask? mask) => !Construction.IsSerial || mask?.Upper == mask?.Lower;

    internal void RequireTakes(PuncturingMask? mask)
    {
        if (!Takes(mask))
        {
            throw Require.Invalid(nameof(mask), $"SC-SCC sends only inner parity, so it takes one mask, not {mask}.");
        }
    }

    /// <summary>The ρ that gives a design rate; above 1 if puncturing cannot reach it.</summary>
    internal double RhoFor(double rate) => InformationShare * (1 - rate) / (2 * rate);

    /// <summary>A copy with another coupling ratio, which the caller has checked.</summary>
    internal Ensemble WithLambda(double lambda) => this with { Lambda = lambda };

    /// <summary>Checks a chain length against the coupling memory.</summary>
    internal int RequireChainLength(int chainLength, int max)
    {
        // The padding at the two ends must not meet.
        return Memory == 0 || ClosingBlocks > 0
            ? Require.InRange(chainLength, 1, max, "The chain length")
            : Require.InRange(chainLength, 2 * Memory, max, "The chain length (at least 2m)");
    }

    /// <summary>Checks a window against the coupling memory.</summary>
    internal int RequireWindow(int window) =>
        window > Memory
            ? window
            : throw Require.OutOfRange(
                nameof(window), $"The window must be at least m + 1 = {Memory + 1}, not {window}.");

    private static int RequireMemory(int memory) => Require.InRange(memory, 1, MaxMemory, "The coupling memory");
}
