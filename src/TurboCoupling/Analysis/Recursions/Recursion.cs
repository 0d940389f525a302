using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// The density evolution equations of one ensemble. They must be monotone: no message may fall when ε or another
/// message rises. Not thread-safe.
/// </summary>
/// <param name="messages">The erasure probabilities that a block keeps between iterations.</param>
/// <param name="memory">The coupling memory.</param>
/// <param name="rho">The share of parity that is sent.</param>
internal abstract class Recursion(int messages, int memory, double rho)
{
    /// <summary>
    /// The message that every recursion keeps first: the probability that the decoders together leave an erased
    /// information bit of the block unknown.
    /// </summary>
    public const int Residual = 0;

    private readonly double[][] _scratch = [[], [], [], []];

    public int Messages => messages;

    public int Memory => memory;

    /// <summary>Runs one iteration of every block of the profile.</summary>
    public abstract void Iterate(Profile profile, double epsilon);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected static void Multiply(Span<double> left, Span<double> right, Span<double> product)
    {
        for (int t = 0; t < product.Length; t++)
        {
            product[t] = left[t] * right[t];
        }
    }

    /// <summary>The probability that a parity bit is punctured or erased.</summary>
    public double ParityErasure(double epsilon) => 1 - ((1 - epsilon) * rho);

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
