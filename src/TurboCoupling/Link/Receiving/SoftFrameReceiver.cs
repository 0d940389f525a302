using System.Numerics.Tensors;

namespace TurboCoupling;

/// <summary>Receives frames of LLRs.</summary>
/// <param name="framing">The code and its framing.</param>
/// <param name="llrScale">
/// As <see cref="DecoderOptions.LlrScale"/>. Without it what fails is tried on other scales, and one that helps is
/// kept for the frames after it.
/// </param>
internal sealed class SoftFrameReceiver(Framing framing, double? llrScale) : FrameReceiver<float>(framing)
{
    private readonly CoupledCode _code = framing.Design.Code;
    private readonly float[] _scaled = new float[framing.Layout.SentLength(0)];
    private float _gain = 1;

    protected override float Erasure => 0;

    public override void ForgetContent() => _gain = 1;

    protected override float Certain(int bit) => bit == 0 ? float.PositiveInfinity : float.NegativeInfinity;

    protected override ChainDriver<float> CreateDriver(DecoderOptions options) =>
        new SoftReceiver(_code, options with { LlrScale = llrScale }, frames: 1).CreateDriver();

    protected override ReadOnlySpan<float> Scaled(ReadOnlySpan<float> values)
    {
        if (_gain == 1)
        {
            return values;
        }

        TensorPrimitives.Multiply(values, _gain, _scaled);
        return _scaled.AsSpan(0, values.Length);
    }

    protected override void Rescale(
        ReadOnlyMemory<float> values, int guesses, Func<(bool HasGained, bool IsDone)> attempt)
    {
        if (llrScale is not null)
        {
            return;
        }

        var search = new GainSearch();
        search.First(new CodewordTransmissions([values], _code.Rate));
        bool isDone = false;
        do
        {
            float before = _gain;
            if (!GainSearch.AreClose(search.Gains, [before], Math.Sqrt(GainSearch.Step)))
            {
                _gain = search.Gains[0];
                (bool hasGained, isDone) = attempt();
                _gain = hasGained ? _gain : before;
            }
        }
        while (!isDone && --guesses > 0 && search.TryNext());
    }
}
