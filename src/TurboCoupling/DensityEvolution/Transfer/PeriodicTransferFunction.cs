using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>
/// The exact extrinsic erasure probabilities of an RSC code's BCJR decoder on an endless trellis whose parity is
/// punctured by a mask, averaged over the period. One point goes to a SIMD lane. Not thread-safe.
/// </summary>
internal sealed class PeriodicTransferFunction
{
    // Without any erasures the metrics would never forget their start, and would have no single stationary
    // distribution. So erasures are kept possible, at rates far below any tolerance.
    private const double LeastInputOdds = 1e-50, LeastParityErasure = 1e-10;

    // A result that should be 0 comes out as a multiple of LeastInputOdds. Anything below this is taken for such a one.
    private const double Negligible = 1e-40;

    // The price of a product of probabilities, in units of Work.
    private const double SecondsPerProduct = 2.5e-9;

    private const int Unsent = 0, Sent = 1;

    private readonly string _mask;
    private readonly MetricPairs _metrics;
    private readonly PeriodicChain _forward;
    private readonly PeriodicChain _backward;

    // For unsent and for sent steps: the probability of each erasure pattern, and of each pair of metrics.
    private readonly Vector<double>[][] _patterns, _pairs;

    // About how many products of probabilities all points so far have taken.
    private long _products;

    public PeriodicTransferFunction(RscCode code, string mask)
    {
        _mask = mask;
        _metrics = new MetricPairs(code.ParityCheck, widestFirst: true);
        _patterns = [new Vector<double>[_metrics.Patterns], new Vector<double>[_metrics.Patterns]];
        Vector<double>[][] steps = [.. mask.Select(digit => _patterns[digit - '0'])];
        _forward = new PeriodicChain(_metrics.Forward, steps);
        _backward = new PeriodicChain(_metrics.Backward, [.. Enumerable.Reverse(steps)]);
        int pairs = _metrics.Forward.Metrics.Count * _metrics.Backward.Metrics.Count;
        _pairs = [new Vector<double>[pairs], new Vector<double>[pairs]];
    }

    public int Period => _mask.Length;

    /// <inheritdoc cref="ComponentTransfer.Work"/>
    public double Work => _products * SecondsPerProduct;

    /// <summary>
    /// For each point, the input's extrinsic erasure probability, and the probability that neither the channel nor
    /// the decoder supplies a parity bit. Odds of 0 give the limit of ever rarer erasures.
    /// </summary>
    /// <param name="epsilon">The erasure probability of the parity bits that are sent.</param>
    /// <param name="points">The odds of an erased input, and the share of parity that other blocks reveal.</param>
    /// <param name="side">
    /// For a code with a side input, its odds at each point. They are replaced by its extrinsic erasure probability.
    /// </param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector128<double>[] At(
        double epsilon, ReadOnlySpan<(double Odds, double Revealed)> points, Span<double> side = default)
    {
        int metrics = _metrics.Forward.Metrics.Count;

        // An estimate of the products: a matrix of metrics for each step of the period, and the elimination.
        _products += (long)points.Length * (Period + 3 + (metrics / 10)) * metrics * (metrics + 10);
        int lanes = Vector<double>.Count;
        var values = new Vector128<double>[points.Length];
        Span<double> odds = stackalloc double[lanes], revealed = stackalloc double[lanes];
        for (int first = 0; first < points.Length; first += lanes)
        {
            for (int lane = 0; lane < lanes; lane++)
            {
                (odds[lane], revealed[lane]) = points[Math.Min(first + lane, points.Length - 1)];
            }

            SetPatterns(Unsent, channel: 1, new(odds), new(revealed));
            SetPatterns(Sent, channel: epsilon, new(odds), new(revealed));
            SplitBySide(side.IsEmpty ? [] : side[first..], room: odds);
            _forward.Solve();
            _backward.Solve();
            SumPairs();
            Vector<double> input = default, parity = default, ofSide = default;
            for (int kind = Unsent; kind <= Sent; kind++)
            {
                _metrics.SetProbabilities(_pairs[kind]);
                input += _metrics.Extrinsic(stream: 0, _patterns[kind]);
                parity += _metrics.Extrinsic(stream: 1, _patterns[kind]) * (kind == Sent ? epsilon : 1);
                ofSide += side.IsEmpty ? default : _metrics.Extrinsic(stream: 2, _patterns[kind]);
            }

            for (int lane = 0; lane < lanes && first + lane < points.Length; lane++)
            {
                values[first + lane] = Vector128.Create(Mean(input[lane]), Mean(parity[lane]));
                if (!side.IsEmpty)
                {
                    side[first + lane] = Mean(ofSide[lane]);
                }
            }
        }

        return values;
    }

    private double Mean(double sum) => sum < Negligible ? 0 : sum / Period;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetPatterns(int kind, double channel, Vector<double> odds, Vector<double> revealed)
    {
        odds = Vector.Max(odds, new(LeastInputOdds));
        Vector<double> inputKnown = Vector<double>.One / (Vector<double>.One + odds), inputErased = odds * inputKnown;
        Vector<double> known = new Vector<double>(1 - channel) + (revealed * channel);
        Vector<double> erased = Vector.Max((Vector<double>.One - revealed) * channel, new(LeastParityErasure));
        known = Vector.Min(known, new(1 - LeastParityErasure));
        Vector<double>[] patterns = _patterns[kind];
        (patterns[0], patterns[1]) = (inputKnown * known, inputErased * known);
        (patterns[2], patterns[3]) = (inputKnown * erased, inputErased * erased);
    }

    /// <summary>Splits each pattern in two, by whether the side input is erased.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SplitBySide(ReadOnlySpan<double> odds, Span<double> room)
    {
        const int PlainPatterns = 4;
        if (odds.IsEmpty)
        {
            return;
        }

        room.Clear();
        odds[..Math.Min(odds.Length, room.Length)].CopyTo(room);
        Vector<double> lanes = Vector.Max(new Vector<double>(room), new(LeastInputOdds));
        Vector<double> known = Vector<double>.One / (Vector<double>.One + lanes);
        foreach (Vector<double>[] patterns in _patterns)
        {
            for (int pattern = 0; pattern < PlainPatterns; pattern++)
            {
                patterns[PlainPatterns + pattern] = (patterns[pattern] *= known) * lanes;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumPairs()
    {
        Array.Clear(_pairs[Unsent]);
        Array.Clear(_pairs[Sent]);
        for (int step = 0; step < Period; step++)
        {
            Span<Vector<double>> before = _forward.Before(step), after = _backward.Before(Period - 1 - step);
            Vector<double>[] pairs = _pairs[_mask[step] - '0'];
            for (int i = 0; i < before.Length; i++)
            {
                MetricChain.AddScaled(after, before[i], pairs.AsSpan(i * after.Length, after.Length));
            }
        }
    }
}
