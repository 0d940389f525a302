using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// The erasure turbo decoder for a group of eight blocks of symbols. A row holds one position of all eight, so the
/// interleaver moves 256 bits at a time. It knows nothing of coupling.
/// </summary>
/// <remarks>
/// A group is two layers, "may be 1" and "may be 0", of four planes: upper inputs, upper parities, lower inputs and
/// lower parities, each with a row for every step.
/// </remarks>
internal sealed class SymbolTurboDecoder
{
    private const int Planes = 4;

    private readonly TurboCode _code;
    private readonly ErasureBcjr _upper, _lower;
    private readonly int _steps;
    private readonly BitRows _news, _scratch, _edges;

    public SymbolTurboDecoder(TurboCode code, bool resolvesParity)
    {
        _code = code;
        _upper = ErasureBcjr.Create(code.Upper, hasValues: true, resolvesParity);
        _lower = ErasureBcjr.Create(code.Lower, hasValues: true, resolvesParity);
        _steps = code.MaxSteps;
        _news = new BitRows(2 * _steps);
        _scratch = new BitRows(code.MaxStates * _steps);
        _edges = new BitRows(2 * code.MaxStates);
    }

    /// <summary>The rows of one layer of a group.</summary>
    public int LayerRows => Planes * _steps;

    /// <summary>The row of a position of the <see cref="TurboCode"/> word; for an input, the upper one.</summary>
    public int RowOf(int position)
    {
        int k = _code.InputLength;
        if (position < _code.UpperTailStart)
        {
            return ((position < _code.LowerParityStart ? position / k : 3) * _steps) + (position % k);
        }

        var (plane, tail) = position < _code.LowerTailStart
            ? (0, position - _code.UpperTailStart)
            : (2, position - _code.LowerTailStart);
        return ((plane + (tail % 2)) * _steps) + k + (tail / 2);
    }

    /// <summary>Runs one turbo iteration, and says whether another could find more.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Iterate(Span<Row> group)
    {
        int lowerStart = 2 * _steps;
        Sweep(_upper, group, _code.UpperSteps);
        Permute.Gather(group, _code.Permutation, group[lowerStart..]);
        Permute.Gather(group[LayerRows..], _code.Permutation, group[(LayerRows + lowerStart)..]);
        Sweep(_lower, group[lowerStart..], _code.LowerSteps);
        if (!BitRows.Words(_news.Slice(0, 2 * _code.LowerSteps)).ContainsAnyExcept(0UL))
        {
            return false;
        }

        Permute.Scatter(group[lowerStart..], _code.Permutation, group);
        Permute.Scatter(group[(LayerRows + lowerStart)..], _code.Permutation, group[LayerRows..]);
        return true;
    }

    private void Sweep(ErasureBcjr bcjr, Span<Row> planes, int steps)
    {
        Span<Row> forward = _edges.Slice(0, _edges.Count / 2), backward = _edges.Slice(forward.Length, forward.Length);
        forward.Clear();
        backward.Fill(_code.HasTails ? Row.Zero : Row.AllBitsSet);
        forward[0] = backward[0] = Row.AllBitsSet;
        bcjr.Sweep(new TrellisRows
        {
            Inputs = planes[..steps],
            Parities = planes.Slice(_steps, steps),
            LayerDistance = LayerRows,
            News = _news.All,
            Forward = forward,
            Backward = backward,
            Scratch = _scratch.All,
        });
    }
}
