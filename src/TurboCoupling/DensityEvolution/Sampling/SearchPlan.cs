using System.Numerics;
using static TurboCoupling.SampledSearch;

namespace TurboCoupling;

/// <summary>
/// Chooses the steps and population sizes that bring a <see cref="SampledSearch"/> to a tolerance. Coarse steps on
/// small populations find where to look and measure the sampling error. From that follows the size for the fine step.
/// </summary>
/// <remarks>
/// The uncertainty that is reported is worked out from the runs, and the populations double until it meets the
/// tolerance. So the steps and sizes here are choices that decide how long a search takes. Only
/// <see cref="Deviations"/> and <see cref="Truncation"/> enter the uncertainty itself.
/// </remarks>
/// <param name="tolerance">The most that the uncertainty is to be, in dB.</param>
/// <param name="memory">The coupling memory, which limits the populations.</param>
/// <param name="progress">Is told of the stages.</param>
internal sealed class SearchPlan(double tolerance, int memory, StagedProgress progress)
{
    // The uncertainty counts so many standard deviations of the sampling error. They must also cover a bias: noise can
    // carry a run past a fixed point that would have held an endless population. Tests check the sum on the erasure
    // channel, where the true threshold is known.
    private const int Deviations = 3;

    // The tolerance is shared out between three errors. Half a bracket is at most 0.75 fine steps, or 0.26 of it. Three
    // sampling errors take 0.51, or 0.61 if the size is rounded down by √2. The rest of the error is allowed a flat
    // 0.05: that of calling a block decoded at a small MMSE, and of following only a part of an endless chain. The sum
    // is at most 0.92, so the first size that is tried usually suffices.
    private const double FineStep = 0.35, AimedError = 0.17, Truncation = 0.05;

    // The fine runs are about half as far from the threshold as those that measure the error. So they take √2 times as
    // long at a fixed point and twice as long with a front. This is the geometric mean of the two.
    private const double FineSlowdown = 1.7;

    // The least samples in a population, and the most in one message of all blocks together, which is 256 MiB.
    private const int LeastSize = 1 << 13, MostSamples = 1 << 26;

    // The first step is about as large as the error of the guess, which comes from the erasure channel.
    private const double CoarsestStepDb = 0.2;

    // A guess at the length of the first run. The search allows more iterations if they do not suffice.
    private const int FirstIterations = 20;

    private readonly double _step = FineStep * tolerance;

    // A first guess at the size that tells runs two fine steps apart. The error falls as 1/√(size·iterations), and near
    // a fixed point the iterations grow as 1/√tolerance. An error in proportion to the tolerance therefore needs a size
    // in proportion to tolerance^−1.5. If the factor is too small, Refine finds that out and raises the size.
    private readonly double _roughSamples = 50 / Math.Pow(tolerance, 1.5);

    /// <summary>Brackets the threshold roughly, from a guess that may be far off.</summary>
    public Bracket Locate(SampledSearch search, double guess)
    {
        // The step halves and the size doubles, down to two fine steps on populations of the rough size.
        var bracket = new Bracket(guess, guess, FirstIterations);
        for (int doublings = Math.Max(1, (int)Math.Log2(CoarsestStepDb / _step)); doublings > 0; doublings--)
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
        SamplingError error;
        int rough = Size(_roughSamples);
        while (true)
        {
            if (search.ClearsLimit(bracket, 2 * _step, rough))
            {
                return (bracket.High, 0);
            }

            error = search.MeasureError(bracket, 2 * _step, rough);
            if (error.IsReliable || IsLargest(rough))
            {
                break;
            }

            rough = Size(4.0 * rough);
            bracket = search.Narrow(bracket, 2 * _step, rough);
        }

        // The error falls with the square root of the size, so the size must grow by the square of this.
        double excess = error.Of(error.Size, FineSlowdown * error.Iterations) / (AimedError * tolerance);

        // An uncoupled code has only one block to sample, so it can afford populations that beat the tolerance.
        double least = _roughSamples * (memory == 0 ? 16 : 2);
        for (int size = Size(Math.Max(least, error.Size * excess * excess)); ; size *= 2)
        {
            progress.BeginStage(end);
            bracket = search.Narrow(bracket, _step, size);
            double noise = Deviations * error.Of(size, bracket.Iterations);
            double uncertainty = bracket.HalfWidth + noise + (Truncation * tolerance);
            if (uncertainty <= tolerance || IsLargest(size))
            {
                return (bracket.Middle, uncertainty);
            }
        }
    }

    private bool IsLargest(int size) => Size(2.0 * size) == size;

    // The nearest power of two, as far as memory allows for a front that spans 8(m + 1) blocks.
    private int Size(double samples)
    {
        int most = 1 << int.Log2(MostSamples / (8 * (memory + 1)));
        return (int)BitOperations.RoundUpToPowerOf2((uint)Math.Clamp(samples / Math.Sqrt(2), LeastSize, most));
    }
}
