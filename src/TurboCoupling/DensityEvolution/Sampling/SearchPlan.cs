using System.Numerics;
using static TurboCoupling.SampledSearch;

namespace TurboCoupling;

/// <summary>
/// The steps and populations that bring a <see cref="SampledSearch"/> to a tolerance. Rough steps on small populations
/// find where to look and how much the runs scatter; from that follows the size for the fine step.
/// </summary>
/// <param name="tolerance">The most that the uncertainty is to be, in dB.</param>
/// <param name="memory">The coupling memory, which limits the populations.</param>
/// <param name="progress">Is told of the stages.</param>
internal sealed class SearchPlan(double tolerance, int memory, StagedProgress progress)
{
    // Standard deviations in the uncertainty. They cover the bias of finite populations too, which is below one:
    // noise can carry a run past a fixed point that would have held it.
    private const int Deviations = 3;

    // Shares of the tolerance: the fine step, the jitter aimed at, and what the floor and a cut-off front may cost.
    private const double FineStep = 0.35, AimedJitter = 0.17, Truncation = 0.05;

    // How many times as long the fine runs take as those that measure the jitter, about.
    private const double FineSlowdown = 1.7;

    private const int LeastSize = 1 << 13, MostSamples = 1 << 26;

    private readonly double _step = FineStep * tolerance;

    // Enough for a well-behaved ensemble to tell runs apart that are two fine steps away from each other.
    private readonly double _roughSamples = 50 / Math.Pow(tolerance, 1.5);

    /// <summary>Brackets the threshold roughly, from a guess that may be far off.</summary>
    public Bracket Locate(SampledSearch search, double guess)
    {
        const double FirstStep = 0.2;
        var bracket = new Bracket(guess, guess, Iterations: 20);
        for (int doublings = Math.Max(1, (int)Math.Log2(FirstStep / _step)); doublings > 0; doublings--)
        {
            bracket = search.Narrow(bracket, _step * (1 << doublings), Size(2 * _roughSamples / (1 << doublings)));
        }

        return bracket;
    }

    /// <summary>Finds the threshold to the tolerance, or as well as the largest populations allow.</summary>
    /// <param name="search">The search.</param>
    /// <param name="bracket">What <see cref="Locate"/> found.</param>
    /// <param name="end">The share of all work that is done after this.</param>
    /// <returns>The threshold and its uncertainty, which is 0 if the threshold is clearly the search's limit.</returns>
    public (double EsN0Db, double Uncertainty) Refine(SampledSearch search, Bracket bracket, double end)
    {
        progress.BeginStage(end, share: 0.25);
        Jitter jitter;
        for (int rough = Size(_roughSamples); ;)
        {
            if (search.ClearsLimit(bracket, 2 * _step, rough))
            {
                return (bracket.High, 0);
            }

            jitter = search.MeasureJitter(bracket, 2 * _step, rough);
            if (jitter.IsSound || IsLargest(rough))
            {
                break;
            }

            rough = Size(4.0 * rough);
            bracket = search.Narrow(bracket, 2 * _step, rough);
        }

        double excess = jitter.Of(jitter.Size, FineSlowdown * jitter.Iterations) / (AimedJitter * tolerance);

        // One block alone is so cheap that it may as well beat the tolerance.
        double least = _roughSamples * (memory == 0 ? 16 : 2);
        for (int size = Size(Math.Max(least, jitter.Size * excess * excess)); ; size *= 2)
        {
            progress.BeginStage(end);
            bracket = search.Narrow(bracket, _step, size);
            double noise = Deviations * jitter.Of(size, bracket.Iterations);
            double uncertainty = bracket.HalfWidth + noise + (Truncation * tolerance);
            if (uncertainty <= tolerance || IsLargest(size))
            {
                return (bracket.Middle, uncertainty);
            }
        }
    }

    private bool IsLargest(int size) => Size(2.0 * size) == size;

    // The nearest power of two that memory allows, for a front of 8(m + 1) blocks.
    private int Size(double samples)
    {
        int most = 1 << int.Log2(MostSamples / (8 * (memory + 1)));
        return (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(samples / Math.Sqrt(2), LeastSize, most));
    }
}
