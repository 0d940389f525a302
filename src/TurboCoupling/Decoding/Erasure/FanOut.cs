using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>
/// For each cell, where else its bit stands. Entry c is the first target of cell c, so a bit at two positions costs one
/// look-up. Any further targets hang on in a list.
/// </summary>
internal sealed class FanOut<TTarget>
    where TTarget : struct
{
    private const int Vacant = -1;

    private readonly List<TTarget> _targets = [];
    private readonly List<int> _next = [];

    public ReadOnlySpan<TTarget> Targets => CollectionsMarshal.AsSpan(_targets);

    /// <summary>For each entry the next of its cell, or 0 after the last; empty if no cell has a second.</summary>
    public ReadOnlySpan<int> Next => CollectionsMarshal.AsSpan(_next);

    /// <summary>Starts again. Only cells that are given a target may be looked up.</summary>
    public void Clear(int cells, bool severalEach)
    {
        CollectionsMarshal.SetCount(_targets, cells);
        CollectionsMarshal.SetCount(_next, severalEach ? cells : 0);
        CollectionsMarshal.AsSpan(_next).Fill(Vacant);
    }

    public void Add(int cell, TTarget target)
    {
        if (_next.Count == 0)
        {
            _targets[cell] = target;
        }
        else if (_next[cell] == Vacant)
        {
            (_targets[cell], _next[cell]) = (target, 0);
        }
        else
        {
            _targets.Add(target);
            _next.Add(_next[cell]);
            _next[cell] = _next.Count - 1;
        }
    }
}
