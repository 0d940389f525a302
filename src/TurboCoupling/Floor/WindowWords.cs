using System.Numerics.Tensors;
using MathNet.Numerics.Distributions;

namespace TurboCoupling;

/// <summary>
/// The words that a sliding window can leave in its oldest block. They are those of a chain that is <em>cut</em> off
/// inside the window. A trellis beyond the cut rules such a word out, as far as density evolution says that it has been
/// decoded. Immutable.
/// </summary>
/// <remarks>
/// The first W − m blocks have all their neighbours in the window, so they count as decoded, and the first cut comes
/// after them. A word that goes on into the m newest blocks belongs to the cut after the last block that it satisfies.
/// </remarks>
internal sealed class WindowWords
{
    // Density evolution has converged when an iteration lowers the sum of the residuals by no more than this. What is
    // left below a hundred times as much may be only an unfinished iteration, and counts as 0.
    private const double Converged = 1e-13;
    private const int MostIterations = 5000;

    // A window that leaves a higher residual in its oldest block has stalled, and that belongs to the waterfall.
    private const double MostResidual = 1e-3;

    private readonly CoupledCode _code;
    private readonly int _window;

    private WindowWords(CoupledCode code, int window)
    {
        (_code, _window) = (code, window);
        Cuts =
        [
            .. Enumerable.Range(window - code.Graph.Memory, code.Graph.Memory + 1)
                .Select(blocks => new Wiring(new Layout(code.Graph, blocks, padding: []))),
        ];
    }

    /// <summary>The window's first W − m to W blocks, each with nothing after them.</summary>
    public Wiring[] Cuts { get; }

    /// <summary>Null if the window holds the whole chain, or there is none.</summary>
    public static WindowWords? Of(CoupledCode code, int? window) =>
        window < code.BlockCount && code.Graph.IsCoupled ? new(code, window.Value) : null;

    /// <summary>What the window does on one channel.</summary>
    /// <param name="channel">The channel.</param>
    /// <param name="countsFluctuations">
    /// Whether to count that the noise varies from block to block, so that the newest blocks are sometimes less decoded
    /// than on average. Just beyond the waterfall that is most of the floor, but it fades as fast as stalls do.
    /// </param>
    /// <returns>
    /// <c>Factor</c> takes a cut and one of its words. Multiplied by the word's translates and its chance, it gives how
    /// often a frame loses that word. <c>LostBits</c> are the information bits that density evolution leaves erased in
    /// a frame, which even blocks of infinite length would lose.
    /// </returns>
    public (Func<Wiring, Word, double> Factor, double LostBits) On(WordChannel channel, bool countsFluctuations)
    {
        State[] states =
            countsFluctuations ? [.. OverFluctuations(channel)] : [Converge(channel, channel.ErasureEquivalent)];

        // The window slides to this many places, and at each of them its oldest block may be left with the word.
        int places = _code.BlockCount - _window;
        double Factor(Wiring cut, Word word)
        {
            if (word.FirstBlock > 0)
            {
                return 0;
            }

            int[] blocks =
            [
                .. from bit in word.Bits
                   from position in cut.Positions(ChainBit.Number(bit)).ToArray()
                   select ChainBit.Block(bit) + position.Block,
            ];

            // Each position between the cut and the window's end is one more chance to notice the word.
            int[] beyond = Array.FindAll(blocks, block => block >= cut.BlockCount && block < _window);
            double missed = states.Sum(state => beyond.Aggregate(state.Chance, (all, at) => all * state.Misses[at]));
            return cut == Cuts[0] || blocks.Contains(cut.BlockCount - 1) ? missed * places / word.Translates : 0;
        }

        double left = states.Sum(state => state.Chance * Math.Min(state.Residual, MostResidual));
        return (Factor, left * channel.ErasureEquivalent * places * Cuts[0].Information);
    }

    /// <summary>
    /// The window's states when its blocks meet more or less noise than the average, each with its chance. The
    /// <see cref="StallLaw"/> says how widely the noise varies. The list ends where the window stalls.
    /// </summary>
    private IEnumerable<State> OverFluctuations(WordChannel channel)
    {
        // A sum over the normal density, in its standard deviations. Better channels than the first add next to
        // nothing.
        const double Best = -2, Worst = 8, Spacing = 0.5;
        double capacity = StallLaw.ClampCapacity(1 - channel.ErasureEquivalent);
        double deviation = StallLaw.BlockDeviation(capacity, _code.BlockCodewordLength(0), channel.IsNoisy);
        var law = StallLaw.Expected(_code.Ensemble, _code.BlockCount, 1 - capacity, channel.IsNoisy);
        for (double deviations = Best; deviations <= Worst; deviations += Spacing)
        {
            State state = Converge(channel, StallLaw.ClampCapacity(law.Needs(deviations, deviation)));
            if (deviations > 0 && state.Residual > MostResidual)
            {
                break;
            }

            yield return state with { Chance = Spacing * Normal.PDF(0, 1, deviations) };
        }
    }

    /// <summary>Runs density evolution in the window until nothing changes.</summary>
    private State Converge(WordChannel channel, double epsilon)
    {
        var recursion = Recursion.Of(_code.Ensemble);
        var profile = Profile.Filled(recursion.Messages, _window);
        double before = double.PositiveInfinity, sum = _window;
        for (int iteration = 0; iteration < MostIterations && before - sum > Converged; iteration++)
        {
            recursion.Iterate(profile, epsilon);
            (before, sum) = (sum, TensorPrimitives.Sum<double>(profile[Recursion.Residual]));
        }

        double residual = profile[Recursion.Residual][0];
        double Misses(int block) => channel.ChanceToMiss(Math.Min(1, recursion.Extrinsic(profile, block)));
        return new(1, residual < 100 * Converged ? 0 : residual, [.. Enumerable.Range(0, _window).Select(Misses)]);
    }

    /// <summary>A window in which density evolution has converged.</summary>
    /// <param name="Chance">How often it is like this.</param>
    /// <param name="Residual">The <see cref="Recursion.Residual"/> of its oldest block.</param>
    /// <param name="Misses">For each block, the factor on a word's chance from one more position there.</param>
    private readonly record struct State(double Chance, double Residual, double[] Misses);
}
