namespace TurboCoupling;

/// <summary>
/// How the lower encoder of a turbo code reads the input: at step i it takes input π(i). Immutable.
/// </summary>
public sealed class Interleaver : IEquatable<Interleaver>
{
    private readonly int[]? _indices;

    private Interleaver(string name, int[]? indices = null)
    {
        Name = name;
        _indices = indices;
    }

    /// <summary>A uniformly random permutation, drawn from the code's seed.</summary>
    public static Interleaver Random { get; } = new("random");

    /// <summary>
    /// A random permutation in which inputs up to about √(K/2) apart end up further apart than that, which lowers
    /// the error floor.
    /// </summary>
    public static Interleaver SRandom { get; } = new("s-random");

    /// <summary>The quadratic permutation polynomial of LTE, defined for 188 lengths from 40 to 6144.</summary>
    public static Interleaver Qpp { get; } = new("qpp");

    /// <summary><c>random</c>, <c>s-random</c>, <c>qpp</c> or <c>given</c>.</summary>
    public string Name { get; }

    /// <summary>The K of a given permutation; null for the kinds that are made to fit a code.</summary>
    public int? Length => _indices?.Length;

    internal bool IsDrawn => this == Random || this == SRandom;

    /// <summary>Wraps a permutation of your own.</summary>
    /// <param name="indices">π(0), π(1), …: each number from 0 to K − 1 once. They are copied.</param>
    /// <returns>The interleaver, for codes of that K.</returns>
    /// <exception cref="ArgumentException">An index is out of range or repeated.</exception>
    public static Interleaver FromIndices(ReadOnlySpan<int> indices)
    {
        bool[] seen = new bool[indices.Length];
        for (int i = 0; i < indices.Length; i++)
        {
            int index = indices[i];
            if ((uint)index >= indices.Length || seen[index])
            {
                throw Require.Invalid(
                    nameof(indices),
                    $"Index {index} at position {i} is wrong: each of 0 to {indices.Length - 1} must appear once.");
            }

            seen[index] = true;
        }

        return new Interleaver("given", indices.ToArray());
    }

    /// <inheritdoc/>
    public bool Equals(Interleaver? other) => Name == other?.Name && _indices.AsSpan().SequenceEqual(other._indices);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Interleaver);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Name, _indices?.Length);

    /// <summary>The <see cref="Name"/>.</summary>
    /// <returns>The name.</returns>
    public override string ToString() => Name;

    internal int[] Draw(int blockLength, long seed)
    {
        if (_indices is not null)
        {
            return _indices.Length == blockLength
                ? _indices
                : throw Require.Invalid(
                    nameof(blockLength), $"K is {blockLength}, but the interleaver has {_indices.Length} indices.");
        }

        var rng = new Rng(Rng.Derive(seed, RandomStream.Interleaver));
        return this == Qpp ? LteQpp.Permutation(blockLength)
            : this == SRandom ? SpreadPermutation.Draw(blockLength, ref rng)
            : rng.Permutation(blockLength);
    }
}
