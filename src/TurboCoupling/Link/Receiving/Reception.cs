using System.Numerics.Tensors;

namespace TurboCoupling;

/// <summary>
/// One content's reception, from values of any kind. The first window of them tells whether they are LLRs, hard bits or
/// bits with erasures. Not thread-safe.
/// </summary>
/// <param name="framing">The code and its framing.</param>
/// <param name="llrScale">As <see cref="DecoderOptions.LlrScale"/>.</param>
/// <param name="sign">That of the values, if they are LLRs.</param>
/// <param name="delivery">Gets the content.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class Reception(
    Framing framing, double? llrScale, LlrSign sign, Delivery delivery, CancellationToken cancellation)
{
    private const int Chunk = 1 << 14;

    // The first values, which also show why nothing has passed. They span a window of this code and of any preset.
    private readonly List<float> _opening = [];
    private readonly int _window = (int)framing.Design.Latency;
    private readonly float[] _llrs = new float[Chunk];
    private readonly byte[] _bits = new byte[Chunk];
    private ContentReceiver<float>? _soft;
    private ContentReceiver<byte>? _erasures;
    private bool _areBits;
    private float _hardLlr;

    public Delivery Delivery => delivery;

    public void Push(ReadOnlySpan<float> values)
    {
        int before = _opening.Count;
        _opening.AddRange(values[..Math.Clamp(Math.Max(_window, Preset.LongLatency) - before, 0, values.Length)]);
        if (before >= _window)
        {
            Forward(values);
        }
        else if (_opening.Count >= _window)
        {
            Start();
            Forward(values[(_opening.Count - before)..]);
        }
    }

    /// <summary>Delivers all that the values so far allow.</summary>
    public void Decode(bool isInputOver)
    {
        if (isInputOver && _opening.Count < _window)
        {
            Start();
        }

        _soft?.Decode(isInputOver);
        _erasures?.Decode(isInputOver);
    }

    /// <summary>Ends the input. If no block has passed, it looks for a reading of the first values that does.</summary>
    public ReceptionReport Complete()
    {
        Decode(isInputOver: true);
        ReceptionReport report = delivery.Report();
        if (report.HasEnd || report.Length > 0 || _opening.Count == 0)
        {
            return report;
        }

        float[] opening = [.. _opening];
        float Opposite(float value) => !_areBits ? -value : value is 0 or 1 ? 1 - value : value;
        bool Passes(DesignedCode design, float[] values)
        {
            var trial = new Reception(new Framing(design), llrScale, sign, new(fillsLosses: true), cancellation);
            trial.Push(values);
            trial.Decode(isInputOver: true);
            return trial.Delivery is { HasEnd: true } or { Length: > 0 };
        }

        return SoftValues.Classify(opening) == ValueKind.Silence ? report with { Cause = FailureCause.Silence }
            : Passes(framing.Design, Array.ConvertAll(opening, Opposite))
                ? report with { Cause = _areBits ? FailureCause.InvertedBits : FailureCause.OppositeSign }
            : Preset.All.FirstOrDefault(preset => preset.Design != framing.Design && Passes(preset.Design, opening))
                is { } other ? report with { Cause = FailureCause.OtherPreset, Sender = other }
            : report;
    }

    // Hard bits are taken to be flipped about as often as the code can bear, which serves on better channels too.
    private static float HardLlr(double rate) =>
        (float)new SymmetricChannel(0.8 * SymmetricChannel.WithCapacity(rate).Crossover).Reliability;

    private void Start()
    {
        float[] opening = [.. _opening];
        ValueKind kind = SoftValues.Classify(opening);
        bool hasErasures = opening.Contains(Bit.Erased) || opening.Contains(float.NaN);

        // Content that is all zeros or all ones leaves the bits far from even, and a fade may erase them all.
        _areBits = kind is ValueKind.Bits or ValueKind.MostlyOnes
            || (hasErasures && Array.TrueForAll(opening, value => value is 0 or 1 or Bit.Erased or float.NaN));
        if (_areBits && hasErasures)
        {
            _erasures = new(framing, () => new ErasureFrameReceiver(framing), delivery, cancellation);
        }
        else
        {
            SoftValues.RequireLlrs(opening, _areBits || llrScale is not null ? Declaration.Llrs : Declaration.Signed);
            _hardLlr = _areBits ? HardLlr(framing.Design.Code.Rate) : 0;
            _soft = new(framing, () => new SoftFrameReceiver(framing, _areBits ? 1 : llrScale), delivery, cancellation);
        }

        Forward(opening);
    }

    private void Forward(ReadOnlySpan<float> values)
    {
        for (; !values.IsEmpty && !delivery.IsOver; values = values[Math.Min(Chunk, values.Length)..])
        {
            ReadOnlySpan<float> chunk = values[..Math.Min(Chunk, values.Length)];
            if (_areBits)
            {
                ForwardBits(chunk);
                continue;
            }

            SoftValues.RequireLlrs(chunk, Declaration.Llrs, "received");
            TensorPrimitives.Multiply(chunk, sign == LlrSign.PositiveIsZero ? 1 : -1, _llrs);
            _soft!.Push(_llrs.AsSpan(0, chunk.Length));
        }
    }

    private void ForwardBits(ReadOnlySpan<float> values)
    {
        Span<byte> bits = _bits.AsSpan(0, values.Length);
        if (!Elements.TryConvert(values, bits))
        {
            throw Require.Invalid("received", $"The values begin as bits, but go on with others than 0, 1 and 2.");
        }

        _erasures?.Push(bits);
        if (_soft is not null)
        {
            Elements.FromBits(bits, [_hardLlr, -_hardLlr, 0], _llrs);
            _soft.Push(_llrs.AsSpan(0, bits.Length));
        }
    }
}
