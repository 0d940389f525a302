using System.Numerics;

namespace TurboCoupling;

/// <summary>
/// Encodes a chain block by block, remembering the shared bits of the last m. A byte is one bit of one frame; each bit
/// of a wider <typeparamref name="T"/> belongs to a frame of its own.
/// </summary>
internal sealed class ChainEncoder<T>(Layout layout)
    where T : unmanaged, IBinaryInteger<T>
{
    private readonly CodeGraph _graph = layout.Graph;
    private readonly T[] _bits = new T[layout.Graph.BitCount];
    private readonly T[] _inputs = new T[layout.Graph.Shape.MaxSteps];
    private readonly T[][] _sharedByBlock =
        [.. Enumerable.Range(0, layout.Graph.Memory).Select(_ => new T[layout.Graph.InheritedCount])];

    private readonly (RscEncoder Encoder, Selection Inputs)[] _encoders =
    [
        .. layout.Graph.Shape.Trellises.ToArray()
            .Select((trellis, i) => (RscEncoder.For(trellis.Code), new Selection(layout.Graph.Inputs(i)))),
    ];

    private readonly Selection _sentParities = new(layout.Graph.SentParities);
    private readonly Selection[] _sources =
        [.. Enumerable.Range(1, layout.Graph.Memory).Select(distance => new Selection(layout.Graph.Sources(distance)))];

    /// <summary>
    /// Encodes the blocks from <paramref name="first"/> up to <paramref name="end"/> of a whole frame. A graph that
    /// shares parities must start at block 0.
    /// </summary>
    public void Encode(ReadOnlySpan<T> information, Span<T> codeword, int first, int end)
    {
        // The m blocks before the first pass on only information, so what they share is known without encoding them.
        for (int block = Math.Max(0, first - _graph.Memory); block < first; block++)
        {
            PlaceInformation(block, information[layout.InformationRange(block)]);
            RememberShared(block);
        }

        for (int block = first; block < end; block++)
        {
            EncodeBlock(block, information[layout.InformationRange(block)], codeword[layout.CodewordRange(block)]);
        }
    }

    /// <summary>Encodes block 0, or the block after the last one encoded.</summary>
    public void EncodeBlock(int block, ReadOnlySpan<T> information, Span<T> sent)
    {
        Span<T> bits = _bits;
        PlaceInformation(block, information);
        bits[_graph.BeforeStart(block)].Clear();
        for (int distance = 1; distance <= Math.Min(block, _graph.Memory); distance++)
        {
            Shared(block - distance, distance).CopyTo(bits[_graph.Inherited(distance)]);
        }

        for (int i = 0; i < _encoders.Length; i++)
        {
            Trellis trellis = _graph.Shape.Trellises[i];
            Span<T> inputs = _inputs.AsSpan(0, trellis.Length);
            _encoders[i].Inputs.Gather(bits, _graph.Inputs(i), inputs);
            _encoders[i].Encoder.Encode<T>(inputs, bits[trellis.Parities], bits[trellis.Tail]);
        }

        RememberShared(block);
        information.CopyTo(sent);
        _sentParities.Gather(bits, _graph.SentParities, sent[information.Length..]);
    }

    private void PlaceInformation(int block, ReadOnlySpan<T> information)
    {
        information.CopyTo(_bits);
        _bits.AsSpan(layout.Padding(block)).Clear();
    }

    private void RememberShared(int block)
    {
        for (int distance = 1; distance <= _graph.Memory; distance++)
        {
            _sources[distance - 1].Gather(_bits, _graph.Sources(distance), Shared(block, distance));
        }
    }

    private Span<T> Shared(int block, int distance) => _sharedByBlock[block % _graph.Memory]
        .AsSpan(_graph.Inherited(distance).Start.Value - _graph.Shape.FirstInherited, _graph.Sources(distance).Length);

    /// <summary>
    /// Gathers the bits of a list of numbers. If those form a few runs of consecutive numbers, as they do without
    /// coupling or puncturing, it copies whole runs, which is faster than moving single bits.
    /// </summary>
    private sealed class Selection
    {
        // A choice: with many runs they are short, and a copy for each no longer pays.
        private const int MostRuns = 32;

        // Where each run starts, and the end; empty if there are too many.
        private readonly List<int> _starts = [0];

        public Selection(ReadOnlySpan<int> numbers)
        {
            for (int i = 1; i <= numbers.Length && _starts.Count <= MostRuns; i++)
            {
                if (i == numbers.Length || numbers[i] != numbers[i - 1] + 1)
                {
                    _starts.Add(i);
                }
            }

            if (_starts[^1] < numbers.Length)
            {
                _starts.Clear();
            }
        }

        public void Gather(ReadOnlySpan<T> bits, ReadOnlySpan<int> numbers, Span<T> target)
        {
            if (_starts.Count == 0)
            {
                Permute.Gather(bits, numbers, target);
            }

            for (int run = 1; run < _starts.Count; run++)
            {
                int start = _starts[run - 1];
                bits.Slice(numbers[start], _starts[run] - start).CopyTo(target[start..]);
            }
        }
    }
}
