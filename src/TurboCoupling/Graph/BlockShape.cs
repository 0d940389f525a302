namespace TurboCoupling;

/// <summary>
/// The sizes of a block, and the numbers of its own bits: the information, then each trellis's parities, then each
/// trellis's tail. "Parity bits" includes the tails. All draws of a code have one shape.
/// </summary>
internal sealed class BlockShape
{
    private readonly Trellis[] _trellises;

    public BlockShape(int information, bool hasTails, params ReadOnlySpan<(RscCode Code, int Length)> encoders)
    {
        (Information, HasTails) = (information, hasTails);
        _trellises = new Trellis[encoders.Length];
        int parity = information, tail = information;
        foreach ((_, int length) in encoders)
        {
            tail += length;
        }

        for (int i = 0; i < encoders.Length; i++)
        {
            (RscCode code, int length) = encoders[i];
            Trellis trellis = _trellises[i] = new Trellis(code, length, hasTails ? code.Memory : 0, parity, tail);
            (parity, tail) = (parity + length, trellis.Tail.End.Value);
        }

        OwnBits = tail;
        MaxSteps = _trellises.Max(trellis => trellis.Steps);
        MaxStates = _trellises.Max(trellis => trellis.Code.StateCount);
    }

    /// <summary>The information bits of a block without padding.</summary>
    public int Information { get; }

    public bool HasTails { get; }

    /// <summary>In the order of encoding and decoding: for a turbo code, the upper one and the lower one.</summary>
    public ReadOnlySpan<Trellis> Trellises => _trellises;

    /// <summary>The information, the parities and the tails.</summary>
    public int OwnBits { get; }

    /// <summary>The number that stands for a known zero, such as a shortened input.</summary>
    public int Zero => OwnBits;

    /// <summary>The number of the first bit that a block inherits from earlier ones.</summary>
    public int FirstInherited => OwnBits + 1;

    /// <summary>The steps of the longest trellis.</summary>
    public int MaxSteps { get; }

    /// <summary>The states of the largest trellis.</summary>
    public int MaxStates { get; }
}
