namespace TurboCoupling.Tests;

/// <summary>The paper's equations, block by block and sum by sum, with none of the library's short cuts.</summary>
internal sealed class PlainEvolution(Ensemble ensemble, double epsilon, int length, bool terminated)
{
    private readonly double[] _pU = Ones(length), _pL = Ones(length), _qU = Ones(length), _qL = Ones(length);

    /// <summary>Whether all blocks decode; in an endless chain, whether the front gets clear of the start.</summary>
    public static bool Decodes(Ensemble ensemble, double epsilon, ThresholdOptions options)
    {
        int m = ensemble.Memory, lead = Math.Max(options.Window ?? 0, (8 * m) + 12);
        int length = options.ChainLength ?? (lead + m + 2), needed = options.ChainLength ?? (m + 2);
        var chain = new PlainEvolution(ensemble, epsilon, length, options.ChainLength is not null);
        int window = Math.Min(options.Window ?? length, length);
        for (int first = 0; first < needed; first++)
        {
            int start = Math.Min(first, length - window);
            while (chain.Erasure(first) > 1e-18)
            {
                if (chain.Iterate(start, start + window) < 1e-11)
                {
                    return false;
                }
            }
        }

        return true;
    }

    public double Erasure(int t) => epsilon * _pU[t] * _pL[t];

    /// <summary>Updates the blocks in turn, and returns the largest relative change.</summary>
    public double Iterate(int first, int end)
    {
        double change = 0, lambdaU = ensemble.Lambda * ensemble.Split, lambdaL = ensemble.Lambda - lambdaU;
        for (int t = first; t < end; t++)
        {
            double before = _pU[t] * _pL[t], parityBefore = _qU[t] + _qL[t];
            (_pU[t], _qU[t]) = PlainTransfer.Of(ensemble, 0, Input(t) * _pL[t], epsilon, Hidden(t, lambdaU));
            (_pL[t], _qL[t]) = PlainTransfer.Of(ensemble, 1, Input(t) * _pU[t], epsilon, Hidden(t, lambdaL));
            change = Math.Max(change, before > 1e-30 ? 1 - (_pU[t] * _pL[t] / before) : 0);
            change = Math.Max(change, parityBefore - _qU[t] - _qL[t]);
        }

        return change;
    }

    private static double[] Ones(int count) => [.. Enumerable.Repeat(1.0, count)];

    private double Input(int t)
    {
        int m = ensemble.Memory;
        double lambda = ensemble.Lambda, own = 1 - lambda - ensemble.Shortening, sum = 0;
        if (ensemble.Scheme == Scheme.Pic)
        {
            for (int j = 1; j <= m; j++)
            {
                sum += t - j >= 0 ? _pU[t - j] * _pL[t - j] : 0;
                sum += t + j < length ? _pU[t + j] * _pL[t + j] : terminated ? 0 : 1;
            }

            return epsilon * (own - lambda + (lambda / m * sum));
        }

        for (int j = 1; j <= m && j <= t; j++)
        {
            sum += lambda / m * ((ensemble.Split * _qU[t - j]) + ((1 - ensemble.Split) * _qL[t - j]));
        }

        int missing = terminated ? Math.Max(0, t + m + 1 - length) : 0;
        double padded = ensemble.Termination == Termination.Strong ? Math.Max(lambda, own) : lambda;
        return sum + (epsilon * Math.Max(0, own - (missing == 0 ? 0 : padded * missing / m)));
    }

    private double Hidden(int t, double coupled)
    {
        double share = 1;
        for (int j = 1; ensemble.Scheme == Scheme.Ppc && j <= ensemble.Memory && t + j < length; j++)
        {
            share -= coupled / ensemble.Memory * (1 - (_pU[t + j] * _pL[t + j]));
        }

        return share;
    }
}
