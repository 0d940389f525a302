namespace TurboCoupling;

/// <summary>
/// Deals received values out to frames, decodes as many of those side by side as have come, and delivers their blocks.
/// Not thread-safe.
/// </summary>
internal sealed class ContentReceiver<T>(
    Framing framing, FrameReceivers.Pool<T> pool, Delivery delivery, CancellationToken cancellation)
    where T : unmanaged
{
    // The frames under way, from the oldest, and then those that are idle.
    private readonly List<FrameReceiver<T>> _frames = [];
    private int _active, _nextBlock;
    private long _oldest;

    /// <summary>Takes values. They are decoded once each core has a frame, or else by <see cref="Decode"/>.</summary>
    public void Push(ReadOnlySpan<T> values)
    {
        while (!values.IsEmpty && !delivery.IsOver)
        {
            if (_active == 0 || _frames[_active - 1].IsFull)
            {
                _frames.AddRange(_active == _frames.Count ? [pool.Rent()] : []);
                _frames[_active].Begin(_oldest + _active++);
            }

            values = values[_frames[_active - 1].Take(values)..];
            if (_active >= Environment.ProcessorCount && _frames[_active - 1].IsFull)
            {
                Decode(isInputOver: false);
            }
        }
    }

    /// <summary>Decodes and delivers all that can be.</summary>
    public void Decode(bool isInputOver)
    {
        FrameReceiver<T>[] frames = [.. _frames.Take(delivery.IsOver ? 0 : _active)];
        FrameReceiver<T> Advance(FrameReceiver<T> frame)
        {
            frame.Advance(isInputOver, cancellation);
            return frame;
        }

        foreach (FrameReceiver<T> frame in AllCores.Map(frames, Advance, null, cancellation))
        {
            if (!delivery.IsOver && Deliver(frame))
            {
                _frames.RemoveAt(0);
                _frames.Add(frame);
                (_oldest, _nextBlock, _active) = (_oldest + 1, 0, _active - 1);
            }
        }
    }

    /// <summary>Ends the reception, and leaves its receivers to the next one.</summary>
    public void ReturnReceivers()
    {
        _frames.ForEach(pool.Return);
        _frames.Clear();
    }

    /// <returns>Whether the frame is finished.</returns>
    private bool Deliver(FrameReceiver<T> frame)
    {
        // Where the input stops short, the blocks of the last window lack their later neighbours.
        int decodable = frame.IsFull ? frame.Received : frame.Received - (framing.Design.Window ?? 0);
        int end = frame.IsSettled ? frame.Received : frame.Prompt;
        for (; _nextBlock < end && !delivery.HasEnd; _nextBlock++)
        {
            if (frame.Kind(_nextBlock) is var kind and not BlockKind.Unknown)
            {
                bool isLate = _nextBlock >= frame.Prompt && frame.Prompt < decodable;
                long offset = framing.Offset(_oldest, _nextBlock);
                delivery.Add(offset, frame.Content(_nextBlock), kind == BlockKind.Last, isLate);
            }
            else if (framing.Capacity(_nextBlock) > 0 && _nextBlock < decodable)
            {
                delivery.HasFailed = true;
            }
        }

        return frame.IsSettled;
    }
}
