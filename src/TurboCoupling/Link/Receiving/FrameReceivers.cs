using System.Collections.Concurrent;

namespace TurboCoupling;

/// <summary>
/// A codec's frame receivers, for each kind of values. Building one takes longer than decoding a short message, so they
/// are kept from one content to the next. Thread-safe.
/// </summary>
/// <param name="framing">The code and its framing.</param>
/// <param name="llrScale">As <see cref="DecoderOptions.LlrScale"/>.</param>
internal sealed class FrameReceivers(Framing framing, double? llrScale)
{
    public Framing Framing => framing;

    public double? LlrScale => llrScale;

    /// <summary>
    /// Hard bits are taken to be flipped a little less often than at capacity, which is about what the code can bear.
    /// That LLR serves on better channels too.
    /// </summary>
    public float HardLlr { get; } = (float)new SymmetricChannel(
        0.8 * SymmetricChannel.WithCapacity(framing.Design.Code.Rate).Crossover).Reliability;

    public Pool<float> ForLlrs { get; } = new(() => new SoftFrameReceiver(framing, llrScale));

    public Pool<float> ForHardBits { get; } = new(() => new SoftFrameReceiver(framing, llrScale: 1));

    public Pool<byte> ForErasures { get; } = new(() => new ErasureFrameReceiver(framing));

    /// <summary>The idle receivers of one kind. It keeps at most one for each core.</summary>
    internal sealed class Pool<T>(Func<FrameReceiver<T>> create)
        where T : unmanaged
    {
        private readonly ConcurrentStack<FrameReceiver<T>> _idle = [];

        public FrameReceiver<T> Rent() => _idle.TryPop(out FrameReceiver<T>? receiver) ? receiver : create();

        public void Return(FrameReceiver<T> receiver)
        {
            if (_idle.Count < Environment.ProcessorCount)
            {
                receiver.ForgetContent();
                _idle.Push(receiver);
            }
        }
    }
}
