namespace TurboCoupling;

/// <summary>Chooses the gain that a frame's values are multiplied by on their way into a decoder.</summary>
/// <remarks>
/// A stated scale is the gain. Otherwise each block suggests one, and the frame takes the gain nearest to 1 in the
/// range of those suggested so far. So true LLRs stay as they are, however reliable or faded some blocks may be.
/// </remarks>
internal sealed class InputScale(CoupledCode code, DecoderOptions options)
{
    // Both algorithms clip below this, so they cannot tell it from infinity.
    private const float Certain = 45;

    // With a lower quartile beyond this, clipping leaves MAP little more than the signs.
    private const float LargestUnclipped = 8;

    // A certain bit whose a-posteriori LLR has fallen below this was contradicted by a trellis.
    private const float LeastUncontradicted = 16;

    // MAP loses far less by too much confidence than by too little, as the calibration LlrGain shows.
    private const double MapMargin = 2;

    // Max-log's decisions do not depend on the scale, but its early stop does. With true LLRs at full size it would
    // stop a few frames too soon. This has the effect of raising SoftTuning.SureForMaxLog by a third.
    private const double MaxLogHeadroom = 0.75;

    private readonly Magnitudes _magnitudes = new();

    // For the blocks in the window.
    private readonly float[] _gains = new float[options.WindowFor(code)];
    private double _least, _most;
    private bool _isSurveyed, _isClipped;

    // Huge finite values among zeros are assumed to be certain bits among erasures. If decoding overrules one of them,
    // the assumption is refuted, and it is retracted for a second decoding of the same frame.
    private bool _assumesCertain, _isRefuted, _isRetracted;

    /// <summary>Whether every value so far is taken for an erasure or a certainty.</summary>
    public bool ErasuresOnly { get; private set; }

    /// <summary>Forgets the frame before.</summary>
    public void Begin()
    {
        (_least, _most, ErasuresOnly) = (double.MaxValue, 0, !_isRetracted);
        _isSurveyed = _isClipped = _assumesCertain = _isRefuted = _isRetracted = false;
    }

    /// <summary>Looks at a whole frame in advance, so that all its blocks get one gain.</summary>
    public void Survey(ReadOnlySpan<float> frame)
    {
        ErasuresOnly = ErasuresOnly && IsErasurePattern(frame);
        for (int block = 0; block < code.BlockCount; block++)
        {
            Weigh(frame[code.Layout.CodewordRange(block)]);
        }

        _isSurveyed = true;
    }

    /// <summary>Takes the next block, and gives its gain.</summary>
    public float Admit(int block, ReadOnlySpan<float> values)
    {
        if (!_isSurveyed)
        {
            ErasuresOnly = ErasuresOnly && IsErasurePattern(values);
            Weigh(values);
        }

        bool isMap = options.Algorithm == SoftAlgorithm.Map;
        bool atFullSize = ErasuresOnly || options.ArithmeticFor(code.Graph) != Arithmetic.MaxLog;
        double gain = options.LlrScale is double stated ? stated * (atFullSize ? 1 : MaxLogHeadroom)
            : _most == 0 || (isMap && !_isClipped) ? 1
            : Math.Clamp(1, _least, _most);
        return _gains[block % _gains.Length] = (float)gain;
    }

    /// <summary>The gain that a block in the window got.</summary>
    public float Gain(int block) => _gains[block % _gains.Length];

    /// <summary>Tests values that passed for certainties because they are large: none may be overruled.</summary>
    /// <param name="values">A block as received, which starts with its information bits.</param>
    /// <param name="posterior">Their a-posteriori LLRs.</param>
    public void Review(ReadOnlySpan<float> values, ReadOnlySpan<float> posterior)
    {
        for (int i = 0; _assumesCertain && ErasuresOnly && !_isRefuted && i < posterior.Length; i++)
        {
            _isRefuted = values[i] != 0 && (values[i] < 0 ? -posterior[i] : posterior[i]) < LeastUncontradicted;
        }
    }

    /// <summary>Whether one was overruled. The frame must then begin again, and its values count as noisy.</summary>
    public bool TryRetract() => _isRetracted = _isRefuted;

    private void Weigh(ReadOnlySpan<float> block)
    {
        if (ErasuresOnly || options.LlrScale is not null)
        {
            return;
        }

        _magnitudes.Sample(block);
        if (_magnitudes.Count == 0)
        {
            return;
        }

        double gain = _magnitudes.AreConsistent ? 1 : _magnitudes.GainNearLimit(code.Rate);
        if (options.Algorithm == SoftAlgorithm.Map)
        {
            gain = Math.Min(1, MapMargin * gain);
            _isClipped |= _magnitudes.LowerQuartile > LargestUnclipped;
        }

        (_least, _most) = (Math.Min(_least, gain), Math.Max(_most, gain));
    }

    private bool IsErasurePattern(ReadOnlySpan<float> values)
    {
        double certain = Certain / (options.LlrScale ?? 1);
        int erased = 0, finite = 0;
        foreach (float value in values)
        {
            if (value != 0 && Math.Abs(value) < certain)
            {
                return false;
            }

            erased += value == 0 ? 1 : 0;
            finite += float.IsFinite(value) ? 1 : 0;
        }

        if (finite == erased || options.LlrScale is not null)
        {
            return true;
        }

        // Huge finite values without erasures among them are more likely noisy ones on another scale.
        _assumesCertain = true;
        return erased > values.Length / 100;
    }
}
