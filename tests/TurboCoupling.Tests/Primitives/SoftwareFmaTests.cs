using System.Runtime.Intrinsics;
using CsCheck;

namespace TurboCoupling.Tests;

public class SoftwareFmaTests
{
    [Fact]
    public void It_rounds_once() =>
        Gen.Select(Gen.Float[1e-6f, 1e6f], Gen.Float[1e-6f, 1e6f], Gen.Float[1e-6f, 1e6f]).ForAll(2000, Check);

    // The product lies midway between two floats, and the addend is too small for a double to keep.
    [Theory]
    [InlineData(1e-30f)]
    [InlineData(-1e-30f)]
    [InlineData(0f)]
    public void It_rounds_once_where_a_double_would_round_twice(float addend) =>
        Check((1 + (1f / 4096), 1 + (1f / 4096), addend));

    private static void Check((float Left, float Right, float Addend) of) =>
        SoftwareFma.MultiplyAdd(Vector128.Create(of.Left), Vector128.Create(of.Right), Vector128.Create(of.Addend))
            .Should().Be(Vector128.Create(MathF.FusedMultiplyAdd(of.Left, of.Right, of.Addend)));
}
