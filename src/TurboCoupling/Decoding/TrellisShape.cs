using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// What the compiler knows of a trellis. The wiring of a shift register depends on its length alone, so every kernel is
/// unrolled for the number of states. Where it can be, it is also compiled for the labels of the branches.
/// </summary>
internal interface ITrellisShape
{
    static abstract int States { get; }

    static virtual bool HasLabels => false;

    /// <inheritdoc cref="RscCode.SideTaps"/>
    static virtual int SideTaps => 0;

    /// <summary>
    /// The code's <see cref="TrellisShape.Labels"/>: a constant if the shape has them, else those given.
    /// </summary>
    static virtual ulong Labels(ulong given) => given;
}

/// <summary>
/// Marks a shape with side inputs. The JIT folds a test of the type before it inlines, so their steps take nothing from
/// what it will inline for other shapes.
/// </summary>
internal interface IBraidedShape : ITrellisShape;

/// <summary>Builds something for the shape that <see cref="TrellisShape.Dispatch"/> picks.</summary>
internal interface ITrellisShapeUser<out TResult>
{
    TResult Use<TShape>(ulong labels)
        where TShape : struct, ITrellisShape;
}

/// <summary>
/// Turns a component code that is chosen at run time into a type, for which a kernel can be compiled.
/// </summary>
/// <remarks>
/// The JIT compiles generic code anew for each struct that it is given. The built-in codes have a struct each. For any
/// other code the binary digits of its taps are nested into a type, so that 110 becomes
/// <c>Zero&lt;One&lt;One&lt;NoDigits&gt;&gt;&gt;</c>. The labels of its branches are then static read-only fields of
/// that type, which the JIT folds like constants.
/// </remarks>
internal static class TrellisShape
{
    private const int TapBits = RscCode.MaxMemory + 1;

    /// <summary>A number that is spelt as a type, so that the JIT compiles a kernel of its own for it.</summary>
    private interface IDigits
    {
        static abstract int Value { get; }
    }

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

    /// <param name="code">The code.</param>
    /// <param name="user">Gets its shape.</param>
    /// <param name="compilesLabels">
    /// Whether any code may get a kernel of its own, which is two or three times as fast. Without a JIT only the
    /// built-in codes do, and the others look their labels up. The results are the same.
    /// </param>
    public static TResult Dispatch<TResult>(RscCode code, ITrellisShapeUser<TResult> user, bool compilesLabels = true)
    {
        ulong labels = Labels(code);
        return code == RscCode.Paper ? user.Use<Paper>(labels)
            : code == RscCode.Lte ? user.Use<Lte>(labels)
            : code == RscCode.Braided ? user.Use<Braided<One<NoDigits>>>(labels)
            : code == RscCode.HalfBraided ? user.Use<Braided<One<One<NoDigits>>>>(labels)
            : RuntimeFeature.IsDynamicCodeSupported && compilesLabels
                ? Spell<NoDigits, TResult>((code.FeedbackTaps << TapBits) | code.FeedForwardTaps, 2 * TapBits, user)
            : code.StateCount switch
            {
                2 => user.Use<TwoStates>(labels),
                4 => user.Use<FourStates>(labels),
                8 => user.Use<EightStates>(labels),
                _ => user.Use<SixteenStates>(labels),
            };
    }

    // Reading the labels here initialises them, which the JIT needs in order to take them for constants.
    private static TResult Spell<TDigits, TResult>(int taps, int digits, ITrellisShapeUser<TResult> user)
        where TDigits : struct, IDigits =>
        digits == 0 ? user.Use<Spelt<TDigits>>(Spelt<TDigits>.Labels(0))
        : ((taps >> (digits - 1)) & 1) == 0 ? Spell<Zero<TDigits>, TResult>(taps, digits - 1, user)
        : Spell<One<TDigits>, TResult>(taps, digits - 1, user);

    private readonly struct NoDigits : IDigits
    {
        public static int Value => 0;
    }

    private readonly struct Zero<TBefore> : IDigits
        where TBefore : struct, IDigits
    {
        public static int Value => 2 * TBefore.Value;
    }

    private readonly struct One<TBefore> : IDigits
        where TBefore : struct, IDigits
    {
        public static int Value => (2 * TBefore.Value) + 1;
    }

    private readonly struct Spelt<TTaps> : ITrellisShape
        where TTaps : struct, IDigits
    {
        private static readonly RscCode Code = new(TTaps.Value % (1 << TapBits), TTaps.Value >> TapBits);
        private static readonly ulong AllLabels = TrellisShape.Labels(Code);
        private static readonly int StateCount = Code.StateCount;

        public static int States => StateCount;

        public static bool HasLabels => true;

        public static ulong Labels(ulong given) => AllLabels;
    }

    private readonly struct Paper : ITrellisShape
    {
        public static int States => 4;

        public static bool HasLabels => true;

        public static ulong Labels(ulong given) => 0x936C;
    }

    private readonly struct Braided<TSideTaps> : IBraidedShape
        where TSideTaps : struct, IDigits
    {
        public static int States => Paper.States;

        public static bool HasLabels => true;

        public static int SideTaps => TSideTaps.Value;

        public static ulong Labels(ulong given) => Paper.Labels(given);
    }

    private readonly struct Lte : ITrellisShape
    {
        public static int States => 8;

        public static bool HasLabels => true;

        public static ulong Labels(ulong given) => 0xC963369C;
    }

    private readonly struct TwoStates : ITrellisShape
    {
        public static int States => 2;
    }

    private readonly struct FourStates : ITrellisShape
    {
        public static int States => 4;
    }

    private readonly struct EightStates : ITrellisShape
    {
        public static int States => 8;
    }

    private readonly struct SixteenStates : ITrellisShape
    {
        public static int States => 16;
    }
}
