namespace TurboCoupling;

/// <summary>
/// All that is random on one link: its noise, erasures and fades. Every use goes on where the last one stopped, so make
/// one before a loop over frames or blocks. A seed gives the same values on every machine. One for each thread.
/// </summary>
/// <example><code>
/// var noise = new Noise(seed: 1);
/// foreach (byte[] codeword in codewords) channel.Transmit(codeword, llrs, noise);
/// </code></example>
public sealed class Noise
{
    // Rng fills its state from the streams 0 to 3 of a seed, so this is the first that is independent of it.
    private const int FadeStream = 4;

    private Rng _rng;

    /// <summary>Starts a link.</summary>
    /// <param name="seed">Picks the noise.</param>
    public Noise(long seed) => Restart(Rng.Derive(seed, RandomStream.Channel));

    internal ref Rng Rng => ref _rng;

    /// <summary>
    /// The seed of the fades. Each is derived from this and its own number, so the fades do not depend on how the
    /// symbols are divided among calls.
    /// </summary>
    internal long FadeSeed { get; private set; }

    /// <summary>The symbols that have been sent through fading.</summary>
    internal long FadedSymbols { get; set; }

    /// <summary>Draws a uniform number.</summary>
    /// <returns>At least 0, and below 1.</returns>
    public double NextDouble() => _rng.NextDouble();

    /// <summary>Draws independent normal values of mean 0. They are made 256 at a time, so ask for many.</summary>
    /// <param name="values">Receives them.</param>
    /// <param name="deviation">Their standard deviation.</param>
    /// <exception cref="ArgumentOutOfRangeException">The deviation is negative or not finite.</exception>
    public void FillGaussian(Span<float> values, float deviation = 1) =>
        GaussianNoise.Fill(values, Require.InRange(deviation, 0, float.MaxValue, "The deviation"), ref _rng);

    /// <summary>Starts another link, from a seed that serves nothing else.</summary>
    internal void Restart(long streamSeed) =>
        (_rng, FadeSeed, FadedSymbols) = (new Rng(streamSeed), Rng.Derive(streamSeed, FadeStream), 0);
}
