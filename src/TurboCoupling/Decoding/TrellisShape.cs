using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// What the JIT knows of a trellis. The wiring of a shift register depends on its length alone, so every kernel is
/// unrolled for the number of states; for the two common codes the branch labels are constants too.
/// </summary>
internal interface ITrellisShape
{
    static abstract int States { get; }

    /// <summary>The <see cref="TrellisShape.Labels"/> of a code known at compile time; otherwise 0.</summary>
    static virtual ulong FixedLabels => 0;
}

/// <summary>Builds something for the shape that <see cref="TrellisShape.Dispatch"/> picks.</summary>
internal interface ITrellisShapeUser<out TResult>
{
    TResult Use<TShape>(ulong labels)
        where TShape : struct, ITrellisShape;
}

internal static class TrellisShape
{
    /// <summary>Every <see cref="RscCode.Label"/> of a code, two bits to a branch.</summary>
    public static ulong Labels(RscCode code)
    {
        ulong labels = 0;
        for (int branch = 0; branch < 2 * code.StateCount; branch++)
        {
            labels |= (ulong)code.Label(branch) << (2 * branch);
        }

        return labels;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Label(ulong labels, int branch) => (int)(labels >> (2 * branch)) & 3;

    public static TResult Dispatch<TResult>(RscCode code, ITrellisShapeUser<TResult> user)
    {
        ulong labels = Labels(code);
        return code.StateCount switch
        {
            2 => user.Use<TwoStates>(labels),
            4 => labels == Paper.FixedLabels ? user.Use<Paper>(labels) : user.Use<FourStates>(labels),
            8 => labels == Lte.FixedLabels ? user.Use<Lte>(labels) : user.Use<EightStates>(labels),
            _ => user.Use<SixteenStates>(labels),
        };
    }

    internal readonly struct Paper : ITrellisShape
    {
        public static int States => 4;

        public static ulong FixedLabels => 0x936C;
    }

    internal readonly struct Lte : ITrellisShape
    {
        public static int States => 8;

        public static ulong FixedLabels => 0xC963369C;
    }

    internal readonly struct TwoStates : ITrellisShape
    {
        public static int States => 2;
    }

    internal readonly struct FourStates : ITrellisShape
    {
        public static int States => 4;
    }

    internal readonly struct EightStates : ITrellisShape
    {
        public static int States => 8;
    }

    internal readonly struct SixteenStates : ITrellisShape
    {
        public static int States => 16;
    }
}
