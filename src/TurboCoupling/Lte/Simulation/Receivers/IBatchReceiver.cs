namespace TurboCoupling;

/// <summary>Decodes the frames of one batch of an <see cref="LteEngine"/>, and counts their errors.</summary>
internal interface IBatchReceiver
{
    /// <summary>The LLRs, and the information that was sent, are of one frame after another.</summary>
    void Decode(
        ReadOnlySpan<float> llrs, ReadOnlySpan<byte> sent, Span<FrameOutcome> outcomes, CancellationToken token);
}
