using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>
/// One content's reception, from values of any kind. The first window of them tells whether they are LLRs, hard bits or
/// bits with erasures. Not thread-safe.
/// </summary>
/// <param name="receivers">Those of the code, for each kind of values.</param>
/// <param name="sign">That of the values, if they are LLRs.</param>
/// <param name="delivery">Gets the content.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class Reception(
    FrameReceivers receivers, LlrSign sign, Delivery delivery, CancellationToken cancellation)
{
    private const int Chunk = 1 << 12;

    // The first values, which also show why nothing has passed. They span a window of this code and of any preset.
    private readonly List<float> _opening = [];
    private readonly Framing _framing = receivers.Framing;
    private readonly int _window = (int)receivers.Framing.Design.Latency;
    private readonly float[] _values = new float[Chunk], _llrs = new float[Chunk];
    private readonly byte[] _bits = new byte[Chunk];
    private ContentReceiver<float>? _soft;
    private ContentReceiver<byte>? _erasures;
    private bool _areBits;

    public Delivery Delivery => delivery;

    private int MissingOfOpening => Math.Max(_window, Preset.LongLatency) - _opening.Count;

    public void Push<T>(ReadOnlySpan<T> values)
        where T : unmanaged, INumberBase<T>
    {
        for (; !values.IsEmpty && !delivery.IsOver; values = values[Math.Min(Chunk, values.Length)..])
        {
            ReadOnlySpan<T> chunk = values[..Math.Min(Chunk, values.Length)];

            // Erasures decode so fast that a detour through floats would take a quarter of the time.
            if (typeof(T) == typeof(byte) && _areBits && MissingOfOpening == 0)
            {
                ForwardBits(MemoryMarshal.AsBytes(chunk));
            }
            else
            {
                Elements.Convert(chunk, _values);
                Take(_values.AsSpan(0, chunk.Length));
            }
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
        _soft?.ReturnReceivers();
        _erasures?.ReturnReceivers();
        ReceptionReport report = delivery.Report();
        return report.HasEnd || report.Length > 0 || _opening.Count == 0 ? report : Explain(report, [.. _opening]);
    }

    private static ArgumentException NoBits() =>
        Require.Invalid("received", $"The values begin as bits, but go on with others than 0, 1 and 2.");

    private ReceptionReport Explain(ReceptionReport report, float[] opening)
    {
        float Opposite(float value) => !_areBits ? -value : value is 0 or 1 ? 1 - value : value;
        bool Passes(DesignedCode design, float[] values)
        {
            var others = new FrameReceivers(new Framing(design), receivers.LlrScale);
            var trial = new Reception(others, sign, new Delivery(fillsLosses: true), cancellation);
            trial.Push<float>(values);
            trial.Decode(isInputOver: true);
            return trial.Delivery is { HasEnd: true } or { Length: > 0 };
        }

        return SoftValues.Classify(opening) == ValueKind.Silence ? report with { Cause = FailureCause.Silence }
            : Passes(_framing.Design, Array.ConvertAll(opening, Opposite))
                ? report with { Cause = _areBits ? FailureCause.InvertedBits : FailureCause.OppositeSign }
            : Preset.All.FirstOrDefault(preset => preset.Design != _framing.Design && Passes(preset.Design, opening))
                is { } other ? report with { Cause = FailureCause.OtherPreset, Sender = other }
            : report;
    }

    private void Take(ReadOnlySpan<float> values)
    {
        int before = _opening.Count;
        _opening.AddRange(values[..Math.Min(MissingOfOpening, values.Length)]);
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
            _erasures = new(_framing, receivers.ForErasures, delivery, cancellation);
        }
        else
        {
            bool isDeclared = _areBits || receivers.LlrScale is not null;
            SoftValues.RequireLlrs(opening, isDeclared ? Declaration.Llrs : Declaration.Signed);
            _soft = new(_framing, _areBits ? receivers.ForHardBits : receivers.ForLlrs, delivery, cancellation);
        }

        foreach (float[] chunk in opening.Chunk(Chunk))
        {
            Forward(chunk);
        }
    }

    private void Forward(ReadOnlySpan<float> values)
    {
        if (_areBits)
        {
            ForwardBits(Elements.TryConvert(values, _bits) ? _bits.AsSpan(0, values.Length) : throw NoBits());
            return;
        }

        SoftValues.RequireLlrs(values, Declaration.Llrs, "received");
        TensorPrimitives.Multiply(values, sign == LlrSign.PositiveIsZero ? 1 : -1, _llrs);
        _soft!.Push(_llrs.AsSpan(0, values.Length));
    }

    private void ForwardBits(ReadOnlySpan<byte> bits)
    {
        if (bits.ContainsAnyExceptInRange((byte)0, Bit.Erased))
        {
            throw NoBits();
        }

        _erasures?.Push(bits);
        if (_soft is not null)
        {
            Elements.FromBits(bits, [receivers.HardLlr, -receivers.HardLlr, 0], _llrs);
            _soft.Push(_llrs.AsSpan(0, bits.Length));
        }
    }
}
