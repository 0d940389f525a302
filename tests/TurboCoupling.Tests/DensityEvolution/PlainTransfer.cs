namespace TurboCoupling.Tests;

/// <summary>One component decoder of an ensemble, for the plain versions of density evolution.</summary>
internal static class PlainTransfer
{
    /// <summary>The extrinsic erasure probability of an input, and how often a parity bit stays unknown.</summary>
    /// <param name="ensemble">The ensemble.</param>
    /// <param name="side">0 for the upper decoder, 1 for the lower.</param>
    /// <param name="p">The input's erasure probability.</param>
    /// <param name="epsilon">The channel's.</param>
    /// <param name="hidden">The share of the parity that no other block reveals.</param>
    public static (double Input, double Parity) Of(
        Ensemble ensemble, int side, double p, double epsilon, double hidden = 1)
    {
        RscCode code = side == 0 ? ensemble.UpperCode : ensemble.LowerCode;
        if (ensemble.Puncturing is PuncturingMask mask)
        {
            return Periodic(code, side == 0 ? mask.Upper : mask.Lower, p, epsilon, hidden);
        }

        double punctured = 1 - ((1 - epsilon) * ensemble.Rho), q = punctured * hidden;
        TransferTable.For(code).Apply(new Span<double>(ref p), new Span<double>(ref q));
        return (p, punctured * q);
    }

    /// <summary>The states that are still possible after a step; bit 1 of a pattern is the input.</summary>
    public static int Next(RscCode code, int states, int erased, bool forward)
    {
        int next = 0;
        for (int branch = 0; branch < 2 * code.StateCount; branch++)
        {
            (int from, int to) = (branch >> 1, branch % code.StateCount);
            (from, to) = forward ? (from, to) : (to, from);
            next |= (code.Label(branch) & ~erased) == 0 ? ((states >> from) & 1) << to : 0;
        }

        return next;
    }

    /// <summary>The bits of a step that the other one and the possible states around it leave open.</summary>
    public static int Unknown(RscCode code, int before, int erased, int after)
    {
        int unknown = 0;
        for (int branch = 0; branch < 2 * code.StateCount; branch++)
        {
            if (((before >> (branch >> 1)) & (after >> (branch % code.StateCount)) & 1) == 1)
            {
                int label = code.Label(branch);
                unknown |= (label & 1 & ~erased) == 0 ? label & 2 : 0;
                unknown |= (label & 2 & ~erased) == 0 ? label & 1 : 0;
            }
        }

        return unknown;
    }

    // Follows a 4-state trellis from a known state, period after period, until its metrics have settled.
    private static (double, double) Periodic(RscCode code, string mask, double p, double epsilon, double hidden)
    {
        int[] sets = [0b0001, 0b0011, 0b0101, 0b1001, 0b1111];
        double Channel(int step) => mask[step] == '1' ? epsilon : 1;
        double Chance(int step, int erased) =>
            (erased >= 2 ? p : 1 - p) * (erased % 2 == 1 ? Channel(step) * hidden : 1 - (Channel(step) * hidden));
        double[][] Metrics(bool forward)
        {
            int[] next =
                [.. Enumerable.Range(0, 20).Select(i => sets.IndexOf(Next(code, sets[i / 4], i % 4, forward)))];
            double[][] metrics = new double[mask.Length][];
            double[] now = [1, 0, 0, 0, 0];
            for (double change = 1; change > 1e-11;)
            {
                double[] start = now;
                for (int i = 0; i < mask.Length; i++)
                {
                    int step = forward ? i : mask.Length - 1 - i;
                    (metrics[step], now) = (now, new double[sets.Length]);
                    for (int entry = 0; entry < next.Length; entry++)
                    {
                        now[next[entry]] += metrics[step][entry / 4] * Chance(step, entry % 4);
                    }
                }

                change = (Math.Abs(now[4] - start[4]) / (now[4] + 1e-99)) + Math.Abs(now[0] - start[0]);
            }

            return metrics;
        }

        (double[][] before, double[][] after) = (Metrics(forward: true), Metrics(forward: false));
        double input = 0, parity = 0;
        for (int i = 0; i < sets.Length * sets.Length * 4; i++)
        {
            int first = i / 20, second = i / 4 % 5, unknown = Unknown(code, sets[first], i % 4, sets[second]);
            for (int step = 0; step < mask.Length; step++)
            {
                double weight = before[step][first] * after[step][second] * Chance(step, i % 4) / mask.Length;
                input += weight * (unknown >> 1);
                parity += weight * (unknown & 1) * Channel(step);
            }
        }

        return (input, parity);
    }
}
