namespace TurboCoupling.Tests;

/// <summary>The equations of GSC-PCC, block by block and sum by sum, with none of the library's short cuts.</summary>
internal sealed class PlainSpatialEvolution(Ensemble ensemble, double epsilon, int length)
{
    private readonly double[][] _p =
        [.. Enumerable.Range(0, 2).Select(_ => Enumerable.Repeat(1.0, length + ensemble.Memory).ToArray())];

    /// <summary>Whether all blocks decode. A long chain stands in for an endless one.</summary>
    public static bool Decodes(Ensemble ensemble, double epsilon, ThresholdOptions options)
    {
        int m = ensemble.Memory, length = options.ChainLength ?? (20 * (m + 1));
        int window = Math.Min(options.Window ?? int.MaxValue, length + m);
        var chain = new PlainSpatialEvolution(ensemble, epsilon, length);
        for (int first = 0; first < length; first++)
        {
            int start = Math.Min(first, length + m - window);

            // Later positions of a window inherit the erasures that it left behind.
            double target = window == length + m ? 1e-12 : first == 0 ? 1e-6 : 1e-4;
            while (chain.Residual(first) > target)
            {
                if (chain.Iterate(start, start + window) < 1e-10)
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>The share of a block's erased information that is unknown.</summary>
    public double Residual(int t)
    {
        double both = Gathered(0, t) * Gathered(1, t), repeated = ensemble.Lambda;
        double single = Math.Max(0, 1 - ensemble.Shortening - (ensemble.Repetition * repeated));
        return ((repeated * Math.Pow(both, ensemble.Repetition)) + (single * both)) / (repeated + single);
    }

    /// <summary>Updates the trellises in turn, and returns the largest relative change.</summary>
    public double Iterate(int first, int end)
    {
        double change = 0;
        int m = ensemble.Memory, q = ensemble.Repetition;
        double repeated = q * ensemble.Lambda, single = Math.Max(0, 1 - ensemble.Shortening - repeated);
        for (int t = first; t < end; t++)
        {
            for (int side = 0; side < 2; side++)
            {
                double input = 0;
                for (int block = Math.Max(0, t - m); block <= t && block < length; block++)
                {
                    double own = Gathered(side, block), other = Gathered(1 - side, block);
                    input += (repeated * Math.Pow(own, q - 1) * Math.Pow(other, q)) + (single * other);
                }

                double before = _p[side][t];
                _p[side][t] = PlainTransfer.Of(ensemble, side, epsilon * input / (m + 1), epsilon).Input;
                change = Math.Max(change, before > 1e-30 ? 1 - (_p[side][t] / before) : 0);
            }
        }

        return change;
    }

    private double Gathered(int side, int block)
    {
        double sum = 0;
        for (int delay = 0; delay <= ensemble.Memory; delay++)
        {
            sum += _p[side][block + delay];
        }

        return sum / (ensemble.Memory + 1);
    }
}
