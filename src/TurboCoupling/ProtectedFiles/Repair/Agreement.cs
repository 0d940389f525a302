namespace TurboCoupling;

/// <summary>How well some received bits agree with their <see cref="ExtrinsicDecisions"/>.</summary>
/// <param name="Sum">The weights of the decisions, added where a bit agrees and subtracted where it differs.</param>
/// <param name="Energy">The sum of the squared weights.</param>
internal readonly record struct Agreement(double Sum, double Energy)
{
    /// <summary>The LLR that the bits have such a correlation with those that were sent, rather than none.</summary>
    /// <remarks>
    /// This is a matched filter. A decision of weight w agrees with a bit of correlation c by c·w on average, so the
    /// sum has the mean c·E, where E is the energy, and a variance of at most E. Taking it for Gaussian with that
    /// variance, the log of the ratio of its densities for the means c·E and 0 is c·(sum − c·E/2).
    /// </remarks>
    public double Llr(double correlation) => correlation * (Sum - (correlation * Energy / 2));
}
