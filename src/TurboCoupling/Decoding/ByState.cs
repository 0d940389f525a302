using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// A value for each state of a trellis, to be indexed by constants. The JIT keeps named fields in registers, but not
/// the items of an inline array, and that halves a kernel's time.
/// </summary>
internal struct ByState<T>
{
    private T _0, _1, _2, _3, _4, _5, _6, _7, _8, _9, _10, _11, _12, _13, _14, _15;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly T Get(int state) => state switch
    {
        0 => _0,
        1 => _1,
        2 => _2,
        3 => _3,
        4 => _4,
        5 => _5,
        6 => _6,
        7 => _7,
        8 => _8,
        9 => _9,
        10 => _10,
        11 => _11,
        12 => _12,
        13 => _13,
        14 => _14,
        _ => _15,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int state, T value)
    {
        switch (state)
        {
            case 0: _0 = value; break;
            case 1: _1 = value; break;
            case 2: _2 = value; break;
            case 3: _3 = value; break;
            case 4: _4 = value; break;
            case 5: _5 = value; break;
            case 6: _6 = value; break;
            case 7: _7 = value; break;
            case 8: _8 = value; break;
            case 9: _9 = value; break;
            case 10: _10 = value; break;
            case 11: _11 = value; break;
            case 12: _12 = value; break;
            case 13: _13 = value; break;
            case 14: _14 = value; break;
            default: _15 = value; break;
        }
    }
}
