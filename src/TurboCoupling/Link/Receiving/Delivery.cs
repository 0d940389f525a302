using System.Buffers;

namespace TurboCoupling;

/// <summary>Puts the blocks that have passed in order, and keeps the account of those that have not.</summary>
/// <param name="fillsLosses">Whether to go on after a loss, with zeros in its place.</param>
internal sealed class Delivery(bool fillsLosses)
{
    private readonly List<(long Start, long Length)> _lost = [];
    private long _late;

    /// <summary>The content that the caller has not taken yet.</summary>
    public ArrayBufferWriter<byte> Output { get; } = new();

    /// <summary>Where the last block that has passed ends.</summary>
    public long Length { get; private set; }

    public bool HasEnd { get; private set; }

    /// <summary>Whether a block has failed although all of its window had come.</summary>
    public bool HasFailed { get; set; }

    /// <summary>Whether more values would be of no use.</summary>
    public bool IsOver => HasEnd || (HasFailed && !fillsLosses);

    public void Add(long offset, ReadOnlySpan<byte> content, bool isLast, bool isLate)
    {
        if (offset > Length)
        {
            _lost.Add((Length, offset - Length));
            for (long left = fillsLosses ? offset - Length : 0; left > 0; left -= ushort.MaxValue)
            {
                Output.Write(new byte[Math.Min(left, ushort.MaxValue)]);
            }
        }

        Output.Write(fillsLosses || _lost.Count == 0 ? content : []);
        (Length, HasEnd, _late) = (offset + content.Length, isLast, _late + (isLate ? content.Length : 0));
    }

    public ReceptionReport Report() => new(Length, [.. _lost], HasEnd)
    {
        LateBytes = _late,
        Cause = HasFailed || _lost.Count > 0 ? FailureCause.Noise : HasEnd ? FailureCause.None : FailureCause.Cut,
    };
}
