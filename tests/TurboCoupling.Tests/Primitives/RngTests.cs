using System.Numerics;

namespace TurboCoupling.Tests;

public class RngTests
{
    [Fact]
    public void Seeds_are_the_published_outputs_of_SplitMix64()
    {
        ((ulong)Rng.Derive(0, 0)).Should().Be(0xE220A8397B1DCDAF);
        ((ulong)Rng.Derive(0, 1)).Should().Be(0x6E789E6AA1B965F4);
    }

    [Fact]
    [Trait("Category", "Simd")]
    public void Scalar_and_vector_generators_follow_xoshiro256_plus_plus()
    {
        var (scalar, vector) = (new Rng(7), new VectorRng(7));
        ulong[] State(int first, int stride) =>
            [.. Enumerable.Range(0, 4).Select(i => (ulong)Rng.Derive(7, first + (i * stride)))];
        ulong[] ofScalar = State(0, 1), ofThirdLane = State(2, 4);

        for (int i = 0; i < 100; i++)
        {
            scalar.Next().Should().Be(Step(ofScalar));
            vector.Next()[2].Should().Be(Step(ofThirdLane));
        }
    }

    private static ulong Step(ulong[] s)
    {
        ulong output = BitOperations.RotateLeft(s[0] + s[3], 23) + s[0];
        (s[0], s[1], s[2], s[3]) = (
            s[0] ^ s[3] ^ s[1],
            s[1] ^ s[2] ^ s[0],
            s[2] ^ s[0] ^ (s[1] << 17),
            BitOperations.RotateLeft(s[3] ^ s[1], 45));
        return output;
    }
}
