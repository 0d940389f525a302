using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// A lower bound on the weight of the codewords in which some bits are fixed, over a whole chain written out. A sent
/// bit's cost is split among its positions, and each trellis takes its cheapest path regardless of the others. Once all
/// bits are fixed, the bound is the weight. Not thread-safe.
/// </summary>
/// <remarks>The <em>variables</em> are the information bits, in order, and then the shared parities.</remarks>
internal sealed class WeightBound
{
    private const byte Never = MinSumTrellis.Never;

    private readonly MinSumTrellis[] _kernels;

    // The steps of all trellises of all blocks are numbered through. Step s has two slots: 2s for its input, and 2s + 1
    // for its parity.
    private readonly int[] _firstStep, _cheapest;
    private readonly (byte Zero, byte One)[] _bitCosts;
    private readonly uint[] _labelCosts;
    private readonly byte[] _withOne;
    private readonly bool[] _isStale;
    private readonly Place[][] _places;

    /// <param name="wiring">The code.</param>
    /// <param name="unit">The cost of a sent bit.</param>
    public WeightBound(Wiring wiring, int unit)
    {
        int perBlock = wiring.Trellises.Length, trellises = wiring.BlockCount * perBlock;
        _kernels = [.. wiring.Trellises.Select(trellis => new MinSumTrellis(trellis))];
        (_firstStep, _cheapest, _isStale) = (new int[trellises + 1], new int[trellises], new bool[trellises]);
        for (int i = 0; i < trellises; i++)
        {
            _firstStep[i + 1] = _firstStep[i] + wiring.Trellises[i % perBlock].Steps.Length;
        }

        (_labelCosts, _withOne) = (new uint[_firstStep[^1]], new byte[_firstStep[^1]]);
        _bitCosts = new (byte, byte)[2 * _firstStep[^1]];
        byte Cost(int number) => (byte)(number != TrellisWiring.None && wiring.IsSent(number) ? unit : 0);
        for (int i = 0; i < trellises; i++)
        {
            // Inputs before the tail are zero, unless a variable stands there.
            TrellisWiring trellis = wiring.Trellises[i % perBlock];
            for (int step = 0; step < trellis.Steps.Length; step++)
            {
                (int input, _, int parity) = trellis.Steps[step];
                SetCosts(i, 2 * (_firstStep[i] + step), 0, step < trellis.Length ? Never : Cost(input));
                SetCosts(i, (2 * (_firstStep[i] + step)) + 1, 0, Cost(parity));
            }
        }

        long[] bits =
        [
            .. from block in Enumerable.Range(0, wiring.BlockCount)
               from number in Enumerable.Range(0, wiring.OwnBits)
               where number < wiring.Information
                   ? block <= wiring.LastBlock(number)
                   : InChain(wiring, block, number).Length > 1
               orderby number >= wiring.Information
               select ChainBit.Of(block, number),
        ];
        Information = bits.Count(wiring.IsInformation);
        (_places, Unplaced) = (new Place[bits.Length][], new int[bits.Length]);
        for (int variable = 0; variable < bits.Length; variable++)
        {
            (int block, int number) = (ChainBit.Block(bits[variable]), ChainBit.Number(bits[variable]));
            Position[] positions = InChain(wiring, block, number);

            // The shares (cost + i) / n, for i from 0 to n − 1, are as even as integers can be and add up to the cost.
            _places[variable] = [.. positions.Select((at, i) =>
            {
                int trellis = ((block + at.Block) * perBlock) + at.Trellis;
                bool isFirst = !at.IsParity && !positions.Take(i).Any(other => other.SharesTrellis(at));
                int slot = (2 * (_firstStep[trellis] + at.Step)) + (at.IsParity ? 1 : 0);
                return new Place(trellis, slot, (byte)((Cost(number) + i) / positions.Length), isFirst);
            })];
            Unplaced[variable] = positions.Length == 0 ? unit : 0;
            Set(variable, null);
        }
    }

    public int Variables => _places.Length;

    /// <summary>How many variables are information.</summary>
    public int Information { get; }

    /// <summary>For each variable, the cost of a one that the bound leaves out because no trellis reads it.</summary>
    public int[] Unplaced { get; }

    /// <summary>The trellis steps and variables visited so far.</summary>
    public long Work { get; private set; }

    /// <summary>Fixes a variable, or frees it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Set(int variable, bool? value)
    {
        foreach (Place place in _places[variable])
        {
            SetCosts(place.Trellis, place.Slot, value == true ? Never : (byte)0, value == false ? Never : place.Share);
        }
    }

    /// <summary>The bound, in units; at least <see cref="MinSumTrellis.Never"/> if no codeword fits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Evaluate()
    {
        int sum = 0;
        for (int i = 0; i < _cheapest.Length; i++)
        {
            if (_isStale[i])
            {
                Range steps = _firstStep[i].._firstStep[i + 1];
                _cheapest[i] = _kernels[i % _kernels.Length].Run(_labelCosts.AsSpan(steps), _withOne.AsSpan(steps));
                _isStale[i] = false;
                Work += _firstStep[i + 1] - _firstStep[i];
            }

            sum += _cheapest[i];
        }

        Work += Variables;
        return sum;
    }

    /// <summary>
    /// How much the bound of the last <see cref="Evaluate"/> rises at least if a variable is one, and whether it is a
    /// one on the cheapest path of some trellis.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Rise, bool IsWanted) IfOne(int variable)
    {
        int sum = 0, least = int.MaxValue;
        foreach (Place place in _places[variable])
        {
            int rise = place.IsFirstInput ? _withOne[place.Slot / 2] - _cheapest[place.Trellis] : Never;
            (sum, least) = (sum + (place.IsFirstInput ? rise : 0), Math.Min(least, rise));
        }

        return (sum, least == 0);
    }

    private static Position[] InChain(Wiring wiring, int block, int number) =>
        Array.FindAll(wiring.Positions(number).ToArray(), at => block + at.Block < wiring.BlockCount);

    /// <summary>Sets what a zero and a one cost in a slot, and so the costs of the four labels of its step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetCosts(int trellis, int slot, byte zero, byte one)
    {
        static uint Sum(byte input, byte parity) => (uint)Math.Min(Never, input + parity);
        _bitCosts[slot] = (zero, one);
        var (input, parity) = (_bitCosts[slot & ~1], _bitCosts[slot | 1]);
        _labelCosts[slot / 2] = Sum(input.Zero, parity.Zero) | (Sum(input.Zero, parity.One) << 8)
            | (Sum(input.One, parity.Zero) << 16) | (Sum(input.One, parity.One) << 24);
        _isStale[trellis] = true;
    }

    /// <summary>
    /// A position of a variable, with its share of the cost. If a trellis reads the variable twice, one path may serve
    /// both inputs, so their rises cannot be added and only the first counts.
    /// </summary>
    private readonly record struct Place(int Trellis, int Slot, byte Share, bool IsFirstInput);
}
