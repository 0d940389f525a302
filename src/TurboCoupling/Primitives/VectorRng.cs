using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>Four <see cref="Rng"/> streams side by side: the same numbers with or without vector hardware.</summary>
internal struct VectorRng
{
    private Vector256<ulong> _s0, _s1, _s2, _s3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public VectorRng(long seed) =>
        (_s0, _s1, _s2, _s3) = (Seeds(seed, 0), Seeds(seed, 4), Seeds(seed, 8), Seeds(seed, 12));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector256<ulong> Next()
    {
        Vector256<ulong> sum = _s0 + _s3, result = ((sum << 23) | (sum >>> 41)) + _s0, shifted = _s1 << 17;
        _s2 ^= _s0;
        _s3 ^= _s1;
        _s1 ^= _s2;
        _s0 ^= _s3;
        _s2 ^= shifted;
        _s3 = (_s3 << 45) | (_s3 >>> 19);
        return result;
    }

    private static Vector256<ulong> Seeds(long seed, int first) => Vector256.Create(
        Rng.Derive(seed, first),
        Rng.Derive(seed, first + 1),
        Rng.Derive(seed, first + 2),
        Rng.Derive(seed, first + 3)).AsUInt64();
}
