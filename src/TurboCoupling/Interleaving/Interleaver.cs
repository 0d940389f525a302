namespace TurboCoupling;

/// <summary>
/// How the lower encoder of a turbo code reads the input: at step i it takes input π(i). Immutable.
/// </summary>
public sealed class Interleaver : IEquatable<Interleaver>
{
    private readonly int[]? _indices;

    private Interleaver(string name, int[]? indices = null, bool isLifted = false) =>
        (Name, _indices, IsLifted) = (name, indices, isLifted);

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

    /// <summary>Whether it has come from <see cref="Lifted"/>.</summary>
    public bool IsLifted { get; }

    internal bool IsDrawn => Name == Random.Name || IsSpread;

    internal bool IsSpread => Name == SRandom.Name;

    internal bool IsQpp => Name == Qpp.Name;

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

    /// <summary>
    /// The same kind, drawn by rows of 16 bits, together with the code's coupled, shortened and punctured positions.
    /// Soft decoders move such rows whole, which makes them about twice as fast. K must be a multiple of 16, and a
    /// puncturing mask then counts rows.
    /// </summary>
    /// <returns>The interleaver. A given one must already move rows whole, as QPP does.</returns>
    public Interleaver Lifted() => new(Name, _indices, isLifted: true);

    /// <inheritdoc/>
    public bool Equals(Interleaver? other) =>
        Name == other?.Name && IsLifted == other.IsLifted && _indices.AsSpan().SequenceEqual(other._indices);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Interleaver);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Name, IsLifted, _indices?.Length);

    /// <summary>The <see cref="Name"/>, and whether it is lifted.</summary>
    /// <returns>Such as <c>random</c> or <c>lifted random</c>.</returns>
    public override string ToString() => IsLifted ? $"lifted {Name}" : Name;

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
        return IsQpp ? LteQpp.Permutation(blockLength)
            : IsSpread ? SpreadPermutation.Draw(blockLength, ref rng)
            : rng.Permutation(blockLength);
    }
}
