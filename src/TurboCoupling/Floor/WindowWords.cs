namespace TurboCoupling;

/// <summary>
/// The words that a sliding window can leave in its oldest block. Only the window's first W − m blocks have all their
/// neighbours in it, so those count as decoded, and the words are those of a chain that is cut off there. A later
/// trellis may still rule such a word out, as far as density evolution says that it has been decoded. Immutable.
/// </summary>
internal sealed class WindowWords
{
    // Density evolution has settled when no message moves by more than this, and is exact down to about as much.
    private const double Still = 1e-13;
    private const int MostIterations = 5000;

    // A window that leaves more than this behind is in its waterfall.
    private const double MostResidual = 1e-3;

    private readonly CoupledCode _code;
    private readonly int _window;

    private WindowWords(CoupledCode code, int window)
    {
        (_code, _window) = (code, window);
        Wiring = new Wiring(new Layout(code.Graph, window - code.Graph.Memory, padding: []));
    }

    /// <summary>The decoded blocks, with nothing after them.</summary>
    public Wiring Wiring { get; }

    /// <summary>Null if the window holds the whole chain, or there is none.</summary>
    public static WindowWords? Of(CoupledCode code, int? window) =>
        window < code.BlockCount && code.Graph.IsCoupled ? new(code, window.Value) : null;

    /// <summary>What the window does on one channel.</summary>
    /// <returns>
    /// For a word, the factor on its translates and chance that gives how often a frame loses it; and the information
    /// bits that a frame would lose even if its blocks were endless.
    /// </returns>
    public (Func<Word, double> Factor, double LostBits) On(WordChannel channel)
    {
        double[] residuals = Residuals(channel.ErasureEquivalent);
        int places = _code.BlockCount - _window;

        // A residual is the chance that both trellises of a block miss a bit.
        double[] misses = Array.ConvertAll(residuals, residual => channel.ChanceToMiss(Math.Sqrt(residual)));
        double Factor(Word word)
        {
            double factor = word.FirstBlock == 0 ? (double)places / word.Translates : 0;
            foreach (long bit in word.Bits)
            {
                foreach (Position position in Wiring.Positions(ChainBit.Number(bit)))
                {
                    int block = ChainBit.Block(bit) + position.Block;
                    factor *= block >= Wiring.BlockCount && block < _window ? misses[block] : 1;
                }
            }

            return factor;
        }

        double left = residuals[0] < 100 * Still ? 0 : Math.Min(residuals[0], MostResidual);
        return (Factor, left * channel.ErasureEquivalent * places * Wiring.Information);
    }

    /// <summary>
    /// For each block of a window that has run until nothing changes, its <see cref="Recursion.Residual"/>.
    /// </summary>
    private double[] Residuals(double epsilon)
    {
        var recursion = Recursion.Of(_code.Ensemble);
        var profile = Profile.Filled(recursion.Messages, _window);
        double before = double.PositiveInfinity, sum = _window;
        for (int iteration = 0; iteration < MostIterations && before - sum > Still; iteration++)
        {
            recursion.Iterate(profile, epsilon);
            (before, sum) = (sum, profile[Recursion.Residual].ToArray().Sum());
        }

        return [.. profile[Recursion.Residual].ToArray().Select(residual => Math.Clamp(residual, 0, 1))];
    }
}
