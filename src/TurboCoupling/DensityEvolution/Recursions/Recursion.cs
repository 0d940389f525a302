using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// The density evolution equations of one ensemble. They must be monotone: no message may fall when ε or another
/// message rises. Not thread-safe.
/// </summary>
/// <param name="messages">The erasure probabilities that a block keeps between iterations.</param>
/// <param name="memory">The coupling memory.</param>
internal abstract class Recursion(int messages, int memory)
{
    /// <summary>
    /// The message that every recursion keeps first: the probability that the decoders together leave an erased
    /// information bit of the block unknown.
    /// </summary>
    public const int Residual = 0;

    private readonly double[][] _scratch = [[], [], [], []];

    public int Messages => messages;

    public int Memory => memory;

    /// <summary>Whether the blocks depend on each other at all.</summary>
    public virtual bool IsCoupled => true;

    /// <summary>
    /// Whether parity bits are inputs of later blocks, as in PPC. Such a scheme has a split between its two encoders,
    /// and the last blocks of its chain get no help with their parity.
    /// </summary>
    public virtual bool CouplesParity => false;

    /// <summary>Whether all information shares its trellises with later blocks', so no block finishes alone.</summary>
    public virtual bool SpreadsInformation => false;

    /// <inheritdoc cref="ComponentTransfer.Work"/>
    public abstract double Work { get; }

    /// <summary>The equations of an ensemble's scheme.</summary>
    /// <param name="ensemble">The ensemble.</param>
    /// <param name="chainLength">L for a terminated chain; null for an endless one.</param>
    /// <param name="tolerance">That of the threshold which they are for; 0 for the best accuracy.</param>
    public static Recursion Of(Ensemble ensemble, int? chainLength = null, double tolerance = 0)
    {
        TransferPair Decoders() => ComponentTransfer.Of(ensemble, tolerance);
        return ensemble.Scheme switch
        {
            Scheme.Turbo or Scheme.Pic => new PicRecursion(ensemble, Decoders(), chainLength),
            Scheme.Ppc => new PpcRecursion(ensemble, Decoders(), chainLength),
            Scheme.ScPcc or Scheme.GscPcc => new SpatialRecursion(ensemble, Decoders(), chainLength),
            Scheme.ScScc => new ScSccRecursion(ensemble, Decoders(), chainLength),
            Scheme.ScBcc => new ScBccRecursion(ensemble, chainLength),
            Scheme.HscBcc => new HscBccRecursion(ensemble, chainLength),
            _ => throw new NotSupportedException($"The scheme {ensemble.Scheme} has no density evolution."),
        };
    }

    /// <summary>Runs one iteration of every block of the profile.</summary>
    public abstract void Iterate(Profile profile, double epsilon);

    /// <summary>
    /// The extrinsic erasure probability of an input in one trellis of a block: the geometric mean of both trellises.
    /// </summary>
    public virtual double Extrinsic(Profile profile, int block) => Math.Sqrt(Math.Max(0, profile[Residual][block]));

    /// <inheritdoc cref="Stability.Limit"/>
    public virtual double StabilityLimit(int? blocks, double high) => Stability.Limit(this, blocks, high);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected static void Multiply(Span<double> left, Span<double> right, Span<double> product)
    {
        for (int t = 0; t < product.Length; t++)
        {
            product[t] = left[t] * right[t];
        }
    }

    /// <summary>How many of a profile's blocks are among the L that carry information.</summary>
    protected static int InformationBlocks(Profile profile, int? chainLength) =>
        Math.Clamp((chainLength - profile.First) ?? int.MaxValue, 0, profile.Count);

    /// <summary>One of four rows of working space, with a value for each block.</summary>
    protected Span<double> Scratch(int row, Profile profile)
    {
        if (_scratch[row].Length < profile.Count)
        {
            _scratch[row] = new double[2 * profile.Count];
        }

        return new Span<double>(_scratch[row], 0, profile.Count);
    }
}
