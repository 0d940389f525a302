using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>Counts every codeword up to a weight whose first one is a given information bit. Not thread-safe.</summary>
/// <remarks>
/// This is the constrained-subcode search of Garello, Pierleoni and Benedetto, with a bound from all trellises, which
/// also rules out at once every bit whose one would break it.
/// </remarks>
internal sealed class BranchAndBound
{
    /// <summary>The bound's sums are bytes.</summary>
    public const int MaxWeight = MinSumTrellis.Never - 1;

    private readonly WeightBound _bound;
    private readonly int _unit, _limit;
    private readonly Func<long, bool> _maySpend;

    // The variables that are not fixed come first.
    private readonly int[] _free;
    private long _reported;
    private bool _isStopped;

    /// <param name="wiring">The code.</param>
    /// <param name="maxWeight">At most <see cref="MaxWeight"/>.</param>
    /// <param name="maySpend">Is told of work as it is done, and says whether to go on.</param>
    public BranchAndBound(Wiring wiring, int maxWeight, Func<long, bool> maySpend)
    {
        // Twelve splits evenly among two, three, four or six positions.
        _unit = Math.Min(12, MaxWeight / maxWeight);
        (_limit, _maySpend, _bound) = (_unit * maxWeight, maySpend, new WeightBound(wiring, _unit));
        _free = new int[_bound.Variables];
        Counts = new (long, long)[maxWeight + 1];
    }

    public int Information => _bound.Information;

    /// <summary>By weight, over all calls of <see cref="Count"/>.</summary>
    public (long Words, long InformationWeight)[] Counts { get; }

    /// <summary>False if the work ran out.</summary>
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
    /// Zeroes the variables that cannot be one, and picks one of the rest, if any. Best is one that a trellis wants and
    /// the others do not, since the bound then rises either way.
    /// </summary>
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
