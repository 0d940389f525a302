using System.Numerics;

namespace TurboCoupling;

/// <summary>
/// Encodes a chain block by block, remembering the shared bits of the last m. A byte is one bit of one frame; each bit
/// of a wider <typeparamref name="T"/> belongs to a frame of its own.
/// </summary>
internal sealed class ChainEncoder<T>(Layout layout)
    where T : unmanaged, IBinaryInteger<T>
{
    private readonly T[] _word = new T[layout.Component.WordLength];
    private readonly T[] _scratch = new T[layout.Component.InputLength];
    private readonly T[][] _sharedByBlock =
        [.. Enumerable.Range(0, layout.Memory).Select(_ => new T[layout.LinkCount])];

    /// <summary>
    /// Encodes the blocks from <paramref name="first"/> up to <paramref name="end"/> of a whole frame. A layout that
    /// links parity must start at block 0.
    /// </summary>
    public void Encode(ReadOnlySpan<T> information, Span<T> codeword, int first, int end)
    {
        for (int block = Math.Max(0, first - layout.Memory); block < first; block++)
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
        PlaceInformation(block, information);
        for (int distance = 1; distance <= Math.Min(block, layout.Memory); distance++)
        {
            Permute.Scatter(Shared(block - distance, distance), layout.LinkTargets(distance), _word.AsSpan());
        }

        layout.Component.Encode<T>(_word, _scratch);
        RememberShared(block);
        WriteChecks(sent[information.Length..]);
        information.CopyTo(sent);
    }

    private void PlaceInformation(int block, ReadOnlySpan<T> information)
    {
        Span<T> input = _word.AsSpan(0, layout.Component.InputLength);
        if (information.Length == input.Length)
        {
            // Nothing is coupled or shortened, so the layout keeps the natural order.
            information.CopyTo(input);
            return;
        }

        input.Clear();
        Permute.Scatter(information, layout.Information(block), input);
    }

    private void WriteChecks(Span<T> sent)
    {
        ReadOnlySpan<int> checks = layout.SentChecks;
        int k = layout.Component.InputLength;
        if (checks.Length < _word.Length - k)
        {
            Permute.Gather(_word, checks, sent);
            return;
        }

        // Without puncturing, each parity stream goes out in one piece between the tail bits.
        for (int i = 0, run; i < checks.Length; i += run)
        {
            run = checks[i] < layout.Component.UpperTailStart ? k : 1;
            _word.AsSpan(checks[i], run).CopyTo(sent[i..]);
        }
    }

    private void RememberShared(int block)
    {
        for (int distance = 1; distance <= layout.Memory; distance++)
        {
            Permute.Gather(_word, layout.LinkSources(distance), Shared(block, distance));
        }
    }

    private Span<T> Shared(int block, int distance) => _sharedByBlock[block % layout.Memory]
        .AsSpan((distance - 1) * layout.LinksPerNeighbour, layout.LinksPerNeighbour);
}
