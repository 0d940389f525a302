namespace TurboCoupling;

/// <summary>Draws S-random permutations: values at most S positions apart differ by more than S.</summary>
internal sealed class SpreadPermutation
{
    // Far from every value, yet not so far that a difference overflows.
    private const int Empty = int.MinValue / 2;

    private readonly int[] _values;
    private readonly int _spread;

    // The last S values that were placed, in buckets of width S + 1. They are more than S apart, so a bucket holds at
    // most one, and a candidate need only be compared with its own bucket and the two beside it. There is a spare
    // bucket at each end.
    private readonly int[] _recentByBucket;

    private SpreadPermutation(int[] values, int spread)
    {
        _values = values;
        _spread = spread;
        _recentByBucket = new int[(values.Length / (spread + 1)) + 3];
        Array.Fill(_recentByBucket, Empty);
    }

    /// <summary>Starts at S = ⌊√(K/2)⌋ − 1 and lowers it by one after each dead end.</summary>
    public static int[] Draw(int length, ref Rng rng)
    {
        for (int spread = Math.Max(0, (int)Math.Sqrt(length / 2) - 1); ; spread--)
        {
            var attempt = new SpreadPermutation(rng.Permutation(length), spread);
            if (attempt.TryArrange(ref rng))
            {
                return attempt._values;
            }
        }
    }

    private bool TryArrange(ref Rng rng)
    {
        for (int position = 0; position < _values.Length; position++)
        {
            if (!TryTakeUnused(position, ref rng) && !TryTakeEarlier(position))
            {
                return false;
            }

            _recentByBucket[Bucket(_values[position])] = _values[position];
            if (position >= _spread)
            {
                _recentByBucket[Bucket(_values[position - _spread])] = Empty;
            }
        }

        return true;
    }

    private bool TryTakeUnused(int position, ref Rng rng)
    {
        int unused = _values.Length - position, start = rng.NextBelow(unused);
        for (int i = 0; i < unused; i++)
        {
            int candidate = position + ((start + i) % unused);
            if (FitsNext(_values[candidate]))
            {
                Swap(position, candidate);
                return true;
            }
        }

        return false;
    }

    // Near the end no unused value may fit; then the next one trades places with a value placed long ago.
    private bool TryTakeEarlier(int position)
    {
        for (int earlier = 0; earlier < position - _spread; earlier++)
        {
            if (FitsNext(_values[earlier]) && FitsAt(earlier, _values[position]))
            {
                Swap(position, earlier);
                return true;
            }
        }

        return false;
    }

    private bool FitsNext(int value)
    {
        int bucket = Bucket(value);
        return _recentByBucket[bucket] == Empty
            && Math.Abs(value - _recentByBucket[bucket - 1]) > _spread
            && Math.Abs(value - _recentByBucket[bucket + 1]) > _spread;
    }

    private bool FitsAt(int position, int value)
    {
        for (int other = Math.Max(0, position - _spread); other <= position + _spread; other++)
        {
            if (other != position && Math.Abs(value - _values[other]) <= _spread)
            {
                return false;
            }
        }

        return true;
    }

    private int Bucket(int value) => (value / (_spread + 1)) + 1;

    private void Swap(int a, int b) => (_values[a], _values[b]) = (_values[b], _values[a]);
}
