using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>
/// Proposes the gains that turn transmissions into true LLRs, the likeliest first, for a receiver to try until one
/// decodes. It allocates only when it meets more transmissions than before. Not thread-safe.
/// </summary>
/// <remarks>
/// One transmission is taken to come from a channel that its code can just cope with, since the scale matters least on
/// better ones. Several may differ widely in quality. Their shapes tell what each is worth on AWGN, and their
/// agreement does on any channel, though more slowly. No guess from shapes claims less than the code needs, since a
/// word could not be decoded if that were true. The calibration <c>HarqLoss</c> measures what the guesses lose against
/// true LLRs, which is the test of the constants here and in <see cref="AgreementFit"/>.
/// </remarks>
internal sealed class GainSearch
{
    /// <summary>
    /// A factor on a gain that can decide a frame in the waterfall; see the calibration <c>LlrGain</c>.
    /// </summary>
    public const double Step = 1.4;

    private const int Samples = 1 << 12;

    // A χ² that chance explains: about two and a half standard deviations.
    private const double Chance = 6;

    // The rounds of the agreement fit between two tries.
    private const int RoundsInRefit = 4;

    // With fewer values than this in all, the fit often settles on wrong gains, and so it gets more starts.
    private const int EnoughForOneStart = 2500;

    private readonly Magnitudes _magnitudes = new(Samples);
    private readonly AgreementFit _agreement = new();
    private readonly List<SignalShare> _shares = [];
    private readonly Queue<(Guess Kind, int Good)> _guesses = [];

    // The gains of all guesses so far, one after another, and those of the last, even if it was nothing new.
    private readonly List<float> _tried = [], _last = [];
    private ITransmissions? _received;
    private double _oneScale;

    private enum Guess
    {
        /// <summary>The transmissions are true LLRs times one factor, which their shapes tell.</summary>
        OneScale,

        /// <summary>Each has a factor of its own, which its shape tells.</summary>
        OwnScales,

        /// <summary>They are true LLRs.</summary>
        AsGiven,

        /// <summary>They share a factor, and their sum is just good enough.</summary>
        NearLimit,

        /// <summary>Under fading or QAM the shapes mislead, so a fit starts from equally good transmissions.</summary>
        EqualQuality,

        /// <summary>Or it starts from one that is good, and others that are faded.</summary>
        OneGood,

        /// <summary>The <see cref="AgreementFit"/> improves the guess before.</summary>
        Refit,

        /// <summary>The same, but it only decides the gains' ratios, and their sum stays just good enough.</summary>
        RefitNearLimit,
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
        _guesses.Clear();
        CollectionsMarshal.SetCount(_last, received.Count);
        PlanGuesses();
        TryNext();
        return Gains;
    }

    /// <summary>Makes a guess that differs from all before; false if there is none.</summary>
    public bool TryNext()
    {
        Span<float> gains = CollectionsMarshal.AsSpan(_last);
        while (!gains.IsEmpty && _guesses.TryDequeue(out (Guess Kind, int Good) guess))
        {
            Propose(guess.Kind, guess.Good, gains);
            bool isNew = true;
            for (int at = 0; at < _tried.Count; at += gains.Length)
            {
                isNew &= !AreClose(gains, CollectionsMarshal.AsSpan(_tried)[at..], Math.Sqrt(Step));
            }

            if (isNew)
            {
                _tried.AddRange(gains);
                return true;
            }
        }

        return false;
    }

    /// <summary>The nearest gain that a decoder can still multiply by its own unit.</summary>
    public static float Representable(double gain) => (float)Math.Clamp(gain, 1e-37, 1e37);

    private static void Scale(Span<float> gains, double factor)
    {
        foreach (ref float gain in gains)
        {
            gain = Representable(gain * factor);
        }
    }

    // A lone transmission seldom needs its shape.
    private ReadOnlySpan<SignalShare> Shares()
    {
        while (_shares.Count < _received!.Count)
        {
            _shares.Add(SignalShare.Of(_received.Values(_shares.Count)));
        }

        return CollectionsMarshal.AsSpan(_shares);
    }

    private void PlanGuesses()
    {
        (int heard, int values, bool areHard, double strongest) = (0, 0, true, 0);
        foreach (SignalShare share in _received!.Count > 1 ? Shares() : [])
        {
            (heard, values) = (heard + (share.Size > 0 ? 1 : 0), values + share.Count);
            areHard &= share.Size == 0 || share.IsHard;
            strongest = Math.Max(strongest, share.Size);
        }

        if (heard <= 1)
        {
            Plan([Guess.NearLimit, Guess.OwnScales, Guess.AsGiven]);
            return;
        }

        bool shareScale = FitOneScale(strongest);
        Guess first = areHard ? Guess.NearLimit : shareScale ? Guess.OneScale : Guess.OwnScales;
        Plan([first, Guess.OneScale, Guess.OwnScales, Guess.AsGiven, Guess.NearLimit]);
        Plan([Guess.EqualQuality, Guess.Refit, Guess.Refit, Guess.Refit]);
        if (values < EnoughForOneStart)
        {
            Plan([Guess.OwnScales, Guess.RefitNearLimit, Guess.Refit]);
            for (int good = 0; good < _received.Count; good++)
            {
                Plan([Guess.OneGood, Guess.RefitNearLimit, Guess.RefitNearLimit], good);
            }
        }
    }

    private void Plan(ReadOnlySpan<Guess> guesses, int good = 0)
    {
        foreach (Guess guess in guesses)
        {
            _guesses.Enqueue((guess, good));
        }
    }

    /// <summary>Finds the one factor that suits all shapes best, and tells whether it suits them.</summary>
    private bool FitOneScale(double strongest)
    {
        // The strongest transmission's LLRs are tried at sizes from far too small to be of use to far beyond certain.
        _oneScale = 1;
        for (double size = 0.25; size < 1e4; size *= 1.05)
        {
            _oneScale = Misfit(size / strongest) < Misfit(_oneScale) ? size / strongest : _oneScale;
        }

        double misfit = Misfit(_oneScale);
        _oneScale = Misfit(1) < misfit + Chance ? 1 : _oneScale;
        return misfit <= Chance;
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

    private void Propose(Guess guess, int good, Span<float> gains)
    {
        if (guess is Guess.Refit or Guess.RefitNearLimit)
        {
            for (int round = 0; round < RoundsInRefit; round++)
            {
                _agreement.Improve(_received!, gains);
                Scale(gains, guess == Guess.RefitNearLimit ? FactorNearLimit(gains) : 1);
            }

            return;
        }

        for (int i = 0; i < gains.Length; i++)
        {
            gains[i] = guess is Guess.AsGiven or Guess.NearLimit || Shares()[i].Size == 0
                ? 1
                : Representable(Gain(guess, _shares[i], isGood: i == good));
        }

        double factor = FactorNearLimit(gains);
        factor = guess is Guess.NearLimit or Guess.EqualQuality ? factor : Math.Max(1, factor);

        // Values that need so small a correction are likely to be true LLRs already.
        bool staysAsGiven = factor is > 1 / Step and < Step && !gains.ContainsAnyExcept(1f);
        Scale(gains, staysAsGiven ? 1 : factor);
    }

    // True LLRs have a size of 1.5 at an Es/N0 of −7 dB, and one of 20 at 7 dB.
    private double Gain(Guess guess, SignalShare share, bool isGood) => guess switch
    {
        Guess.OneScale => _oneScale,
        Guess.OwnScales => share.Gain(),
        Guess.OneGood => (isGood ? 20 : 1.5) / share.Size,
        _ => 1 / share.Size,
    };

    // MAP loses less by too much confidence than by too little.
    private double FactorNearLimit(ReadOnlySpan<float> gains)
    {
        _magnitudes.Sample(_received!.Combine(gains));
        return _magnitudes.Count == 0 || _magnitudes.AreConsistent
            ? 1
            : Math.Sqrt(Step) * _magnitudes.GainNearLimit(_received.Rate);
    }
}
