using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>
/// Proposes the gains that turn transmissions into true LLRs, the likeliest first, for a receiver to try until one
/// decodes. It allocates only when it meets more transmissions than before. Not thread-safe.
/// </summary>
/// <remarks>
/// One transmission is taken to come from a channel that its code can just cope with, since the scale matters least on
/// better ones. Several may differ widely in quality, and then their shapes tell what each is worth. No guess claims
/// less than the code needs, since a word could not be decoded if that were true.
/// </remarks>
internal sealed class GainSearch
{
    /// <summary>A factor on a gain that can decide a frame in the waterfall.</summary>
    public const double Step = 1.4;

    private const int Samples = 1 << 12;

    // A χ² that chance explains: about two and a half standard deviations.
    private const double Chance = 6;

    private static readonly Guess[] ForOne = [Guess.NearLimit, Guess.OwnScales, Guess.AsGiven];
    private static readonly Guess[] ForSeveral = Enum.GetValues<Guess>();
    private static readonly Guess[] ForUnlike = [Guess.OwnScales, .. ForSeveral];
    private static readonly Guess[] ForHard = [Guess.NearLimit, .. ForSeveral];

    private readonly Magnitudes _magnitudes = new(Samples);
    private readonly OverlapFit _overlap = new();
    private readonly List<SignalShare> _shares = [];

    // The gains of all guesses so far, one after another.
    private readonly List<float> _tried = [];
    private ITransmissions? _received;
    private ArraySegment<Guess> _guesses;
    private double _oneScale;

    /// <summary>In the order in which several transmissions are tried.</summary>
    private enum Guess
    {
        /// <summary>They are true LLRs times one factor, which their shapes tell.</summary>
        OneScale,

        /// <summary>Each has a factor of its own.</summary>
        OwnScales,

        /// <summary>The same, but where they overlap, each is held against the others.</summary>
        ByOverlap,

        /// <summary>They are true LLRs.</summary>
        AsGiven,

        /// <summary>They share a factor, and their sum is just good enough.</summary>
        NearLimit,

        /// <summary>
        /// The shape of a faded transmission says little, so it may be better or worse than it looks.
        /// </summary>
        OwnScalesHigher,
        OwnScalesLower,

        /// <summary>Under fading or QAM the shapes mislead, so the transmissions may be equally good.</summary>
        EqualQuality,

        /// <summary>Or they share a factor, at which the weakest is faded to some degree.</summary>
        WeakestFaded,
        WeakestFair,
        WeakestDeeplyFaded,

        /// <summary>Or each has a factor of its own, and one of them is good and the rest faded.</summary>
        FirstGood,
        LastGood,
    }

    /// <summary>The gain of each transmission in the current guess.</summary>
    public ReadOnlySpan<float> Gains => CollectionsMarshal.AsSpan(_tried)[^_received!.Count..];

    /// <summary>Whether two guesses differ by less than a factor in every gain.</summary>
    public static bool AreClose(ReadOnlySpan<float> left, ReadOnlySpan<float> right, double factor)
    {
        bool areClose = true;
        for (int i = 0; i < left.Length; i++)
        {
            areClose &= left[i] < right[i] * factor && right[i] < left[i] * factor;
        }

        return areClose;
    }

    /// <summary>Starts afresh, and makes the first guess.</summary>
    public ReadOnlySpan<float> First(ITransmissions received)
    {
        _received = received;
        _tried.Clear();
        _shares.Clear();
        _guesses = received.Count > 1 ? ChooseOrder() : ForOne;
        TryNext();
        return Gains;
    }

    /// <summary>Makes a guess that differs from all before; false if there is none.</summary>
    public bool TryNext()
    {
        for (int count = _received!.Count; count > 0 && _guesses.Count > 0;)
        {
            CollectionsMarshal.SetCount(_tried, _tried.Count + count);
            Span<float> all = CollectionsMarshal.AsSpan(_tried), gains = all[^count..];
            Propose(_guesses[0], gains);
            _guesses = _guesses[1..];
            bool isNew = true;
            for (Span<float> before = all[..^count]; !before.IsEmpty; before = before[count..])
            {
                isNew &= !AreClose(gains, before, Math.Sqrt(Step));
            }

            if (isNew)
            {
                return true;
            }

            _tried.RemoveRange(_tried.Count - count, count);
        }

        return false;
    }

    private static float Representable(double gain) => (float)Math.Clamp(gain, 1e-37, 1e37);

    // A lone transmission seldom needs its shape.
    private ReadOnlySpan<SignalShare> Shares()
    {
        while (_shares.Count < _received!.Count)
        {
            _shares.Add(SignalShare.Of(_received.Values(_shares.Count)));
        }

        return CollectionsMarshal.AsSpan(_shares);
    }

    private Guess[] ChooseOrder()
    {
        (int heard, bool areHard, double strongest) = (0, true, 0);
        foreach (SignalShare share in Shares())
        {
            heard += share.Size > 0 ? 1 : 0;
            areHard &= share.Size == 0 || share.IsHard;
            strongest = Math.Max(strongest, share.Size);
        }

        // The strongest transmission's LLRs are tried at sizes from far too small to be of use to far beyond certain.
        _oneScale = 1;
        for (double size = 0.25; heard > 1 && size < 1e4; size *= 1.05)
        {
            _oneScale = Misfit(size / strongest) < Misfit(_oneScale) ? size / strongest : _oneScale;
        }

        double misfit = Misfit(_oneScale);
        _oneScale = Misfit(1) < misfit + Chance ? 1 : _oneScale;
        return heard <= 1 ? ForOne : areHard ? ForHard : misfit > Chance ? ForUnlike : ForSeveral;
    }

    private double Misfit(double gain)
    {
        double sum = 0;
        foreach (SignalShare share in Shares())
        {
            sum += share.Misfit(gain);
        }

        return sum;
    }

    private void Propose(Guess guess, Span<float> gains)
    {
        for (int i = 0; i < gains.Length; i++)
        {
            gains[i] = guess is Guess.AsGiven or Guess.NearLimit || Shares()[i].Size == 0
                ? 1
                : Representable(Weight(guess, i));
        }

        for (int i = 0; guess == Guess.ByOverlap && i < gains.Length; i++)
        {
            // The best transmission's shape is the most telling, so it is the yardstick.
            gains[i] = i != Best() && _overlap.Gain(_received!, i, gains) is double gain
                ? Representable(gain)
                : gains[i];
        }

        // MAP loses less by too much confidence than by too little.
        _magnitudes.Sample(_received!.Combine(gains));
        double factor = _magnitudes.Count == 0 || _magnitudes.AreConsistent
            ? 1
            : Math.Sqrt(Step) * _magnitudes.GainNearLimit(_received.Rate);
        factor = guess is Guess.NearLimit or Guess.EqualQuality ? factor : Math.Max(1, factor);

        // Values that need so little are likely true LLRs.
        bool staysAsGiven = factor is > 1 / Step and < Step && !gains.ContainsAnyExcept(1f);
        foreach (ref float gain in staysAsGiven ? [] : gains)
        {
            gain = Representable(gain * factor);
        }
    }

    // True LLRs have a size of 1.5 at an Es/N0 of −7 dB, twice that at −2.7 dB, and half at −12 dB.
    private double Weight(Guess guess, int index) => guess switch
    {
        Guess.OneScale => _oneScale,
        Guess.OwnScales or Guess.ByOverlap => _shares[index].Gain(errors: 0),
        Guess.OwnScalesHigher => _shares[index].Gain(errors: 1.5),
        Guess.OwnScalesLower => _shares[index].Gain(errors: -3),
        Guess.EqualQuality => 1 / _shares[index].Size,
        Guess.FirstGood => (index == 0 ? 20 : 1.5) / _shares[index].Size,
        Guess.LastGood => (index == _shares.Count - 1 ? 20 : 1.5) / _shares[index].Size,
        Guess.WeakestFaded => 1.5 / Weakest(),
        Guess.WeakestFair => 3 / Weakest(),
        _ => 0.75 / Weakest(),
    };

    private int Best()
    {
        int best = 0;
        for (int i = 1; i < _shares.Count; i++)
        {
            bool isBetter = _shares[best].Size == 0 || _shares[i].Squared > _shares[best].Squared;
            best = _shares[i].Size > 0 && isBetter ? i : best;
        }

        return best;
    }

    private double Weakest()
    {
        double weakest = double.MaxValue;
        foreach (SignalShare share in Shares())
        {
            weakest = share.Size > 0 ? Math.Min(weakest, share.Size) : weakest;
        }

        return weakest;
    }
}
