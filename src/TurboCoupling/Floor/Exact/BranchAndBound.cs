using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>Counts every codeword up to a weight whose first one is a given information bit. Not thread-safe.</summary>
/// <remarks>
/// This is the constrained-subcode search of Garello, Pierleoni and Benedetto, with a bound from all trellises, which
/// also rules out at once every bit whose one would break it.
/// </remarks>
internal sealed class BranchAndBound
{
    /// <summary>The highest weight that can be counted, since the bound's sums are bytes.</summary>
    public const int MaxWeight = MinSumTrellis.Never - 1;

    private readonly WeightBound _bound;
    private readonly int _unit, _limit;
    private readonly Func<long, bool> _maySpend;

    // The variables that are not fixed come first. Fixing one moves it just behind them, so a branch frees all that it
    // has fixed by going back to its earlier count.
    private readonly int[] _free;
    private long _reported;
    private bool _isStopped;

    /// <param name="wiring">The code.</param>
    /// <param name="maxWeight">At most <see cref="MaxWeight"/>.</param>
    /// <param name="maySpend">Is told of work as it is done, and says whether to go on.</param>
    public BranchAndBound(Wiring wiring, int maxWeight, Func<long, bool> maySpend)
    {
        // A bit's cost is split among its positions. Twelve units split evenly among two, three, four or six of them,
        // but at high weights fewer must do, so that the limit fits in a byte.
        _unit = Math.Min(12, MaxWeight / maxWeight);
        (_limit, _maySpend, _bound) = (_unit * maxWeight, maySpend, new WeightBound(wiring, _unit));
        _free = new int[_bound.Variables];
        Counts = new (long, long)[maxWeight + 1];
    }

    public int Information => _bound.Information;

    /// <summary>By weight, over all calls of <see cref="Count"/>.</summary>
    public (long Words, long InformationWeight)[] Counts { get; }

    /// <summary>
    /// Adds the codewords whose first one is this bit to the <see cref="Counts"/>; false if the work ran out.
    /// </summary>
    public bool Count(int first)
    {
        int free = 0;
        for (int variable = 0; variable < _free.Length; variable++)
        {
            _bound.Set(variable, variable > first ? null : variable == first);
            if (variable > first)
            {
                _free[free++] = variable;
            }
        }

        Branch(free, ones: 1, _bound.Unplaced[first]);
        Report();
        return !_isStopped;
    }

    /// <summary>
    /// Counts the codewords that agree with the fixed variables. It picks a free variable, counts those in which that
    /// is one by recursion, and then goes round its loop with that variable at zero.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Branch(int free, int ones, int unplaced)
    {
        int freeBefore = free;
        for (int cost; !_isStopped && (cost = unplaced + _bound.Evaluate()) <= _limit;)
        {
            if (free == 0)
            {
                Counts[cost / _unit].Words++;
                Counts[cost / _unit].InformationWeight += ones;
                break;
            }

            if (_bound.Work - _reported > 1_000_000)
            {
                Report();
            }

            if (Choose(ref free, _limit - cost) is >= 0 and int index)
            {
                int variable = Fix(index, ref free, true);
                Branch(free, ones + (variable < Information ? 1 : 0), unplaced + _bound.Unplaced[variable]);
                _bound.Set(variable, false);
            }
        }

        foreach (int variable in _free.AsSpan(free..freeBefore))
        {
            _bound.Set(variable, null);
        }
    }

    /// <summary>
    /// Fixes at zero the variables whose one would raise the bound beyond the limit, and picks one of the rest; −1 if
    /// none is left.
    /// </summary>
    /// <remarks>
    /// The best variable to branch on is a one on the cheapest path of some trellis, and dear as a one in the others.
    /// The bound then tends to rise whichever value it gets, so both branches end soon.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Choose(ref int free, int slack)
    {
        int best = -1, bestScore = int.MinValue;
        for (int index = 0; index < free;)
        {
            (int rise, bool isWanted) = _bound.IfOne(_free[index]);
            if (rise > slack)
            {
                Fix(index, ref free, false);
                continue;
            }

            int score = isWanted ? rise : -1 - rise;
            (best, bestScore) = score > bestScore ? (index, score) : (best, bestScore);
            index++;
        }

        return best;
    }

    private int Fix(int index, ref int free, bool value)
    {
        int variable = _free[index];
        (_free[index], _free[free - 1]) = (_free[free - 1], variable);
        free--;
        _bound.Set(variable, value);
        return variable;
    }

    private void Report() => (_isStopped, _reported) = (!_maySpend(_bound.Work - _reported), _bound.Work);
}
