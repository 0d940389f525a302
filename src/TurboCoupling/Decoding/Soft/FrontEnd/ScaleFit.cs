namespace TurboCoupling;

/// <summary>
/// Finds the scale that makes values the LLRs of known bits. A true LLR L is wrong with probability 1/(1 + e^|L|) on
/// any channel, so the scale is the slope of a logistic regression of the bits on the values.
/// </summary>
internal sealed class ScaleFit
{
    // So many values of each frame tell the scale to within a few percent.
    private const int MostSamples = 1 << 15;

    // A loss of log-likelihood that chance explains: about three standard deviations.
    private const double Chance = 5;

    // The values, with their signs turned so that those which agree with their bits are positive.
    private readonly List<float> _agreements = [];

    /// <summary>−ln of the probability that an LLR gives to a 0.</summary>
    public static double Surprise(double llr) => Math.Max(0, -llr) + Math.Log(1 + Math.Exp(-Math.Abs(llr)));

    public ScaleFit Add(ReadOnlySpan<float> values, ReadOnlySpan<byte> codeword)
    {
        // An odd step samples all bits of a modulation's symbols alike.
        for (int i = 0; i < values.Length; i += (values.Length / MostSamples) | 1)
        {
            if (values[i] != 0 && float.IsFinite(values[i]))
            {
                _agreements.Add(codeword[i] == 0 ? values[i] : -values[i]);
            }
        }

        return this;
    }

    /// <summary>The likeliest scale within a factor of 4 of a guess, or 1 or the guess if that is as good.</summary>
    public double Near(double guess)
    {
        double best = Likeliest(guess);
        return Explains(1, best) ? 1 : Explains(guess, best) ? guess : best;
    }

    /// <summary>Whether the values are clearly wrong more often than this scale claims.</summary>
    public bool IsTooLarge(double scale)
    {
        double best = Likeliest(scale);
        return scale > 1.5 * best && !Explains(scale, best);
    }

    // A tenth more or less costs a decoder nothing that can be measured.
    private bool Explains(double scale, double best) =>
        Math.Abs(Math.Log(scale / best)) < 0.1 || Loss(scale) - Loss(best) < Chance;

    private double Loss(double scale) => _agreements.Sum(value => Surprise(scale * value));

    private double Likeliest(double guess)
    {
        double low = guess / 4, high = guess * 4;
        while (high > 1.02 * low)
        {
            double middle = Math.Sqrt(low * high);
            (_agreements.Sum(value => value / (1 + Math.Exp(middle * value))) > 0 ? ref low : ref high) = middle;
        }

        return Math.Sqrt(low * high);
    }
}
