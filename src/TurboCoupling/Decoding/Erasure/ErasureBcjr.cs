using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>
/// Exact BCJR on the erasure channel for 256 trellises side by side. A metric is the set of states still possible, one
/// bit for each state, so a step is a few ANDs and ORs.
/// </summary>
/// <remarks>
/// A bit is held in two layers, "may be 1" and "may be 0". What stays erased does not depend on the codeword, so a
/// simulation assumes the zero word and keeps the first layer only, which then means "erased".
/// </remarks>
internal abstract class ErasureBcjr
{
    public static ErasureBcjr Create(
        RscCode code, bool hasValues, bool resolvesParity, SimdWidth width = SimdWidth.Best) =>
        TrellisShape.Dispatch(code, new Factory(hasValues, resolvesParity, width.Resolve()));

    /// <summary>One forward and one backward pass, which rule out every value that no path allows.</summary>
    public abstract void Sweep(in TrellisRows trellis);

    private sealed class Factory(bool hasValues, bool parity, SimdWidth width) : ITrellisShapeUser<ErasureBcjr>
    {
        public ErasureBcjr Use<TShape>(ulong labels)
            where TShape : struct, ITrellisShape =>
            hasValues ? Use<TShape, AnyWord>(labels) : Use<TShape, ZeroWord>(labels);

        private ErasureBcjr Use<TShape, TWord>(ulong labels)
            where TShape : struct, ITrellisShape
            where TWord : struct, ISentWord => width switch
            {
                SimdWidth.Bits256 or SimdWidth.Bits512 =>
                    new ErasureKernel<TShape, TWord, Logic256, Vector256<ulong>>(labels, parity),
                SimdWidth.Bits128 => new ErasureKernel<TShape, TWord, Logic128, Vector128<ulong>>(labels, parity),
                _ => new ErasureKernel<TShape, TWord, Logic64, ulong>(labels, parity),
            };
    }

    private readonly struct AnyWord : ISentWord
    {
        public static bool HasValues => true;
    }

    private readonly struct ZeroWord : ISentWord
    {
        public static bool HasValues => false;
    }
}

/// <summary>Tells the JIT whether there is a "may be 0" layer.</summary>
internal interface ISentWord
{
    static abstract bool HasValues { get; }
}

/// <summary>The operands of <see cref="ErasureBcjr.Sweep"/>, a row for each step.</summary>
internal readonly ref struct TrellisRows
{
    /// <summary>The lanes whose input may be 1.</summary>
    public required Span<Row> Inputs { get; init; }

    /// <summary>The lanes whose parity may be 1.</summary>
    public required Span<Row> Parities { get; init; }

    /// <summary>How many rows after its "may be 1" row an input or a parity has its "may be 0" row.</summary>
    public int LayerDistance { get; init; }

    /// <summary>Receives the input values that the sweep has ruled out, layer after layer.</summary>
    public required Span<Row> Resolved { get; init; }

    /// <summary>A row for each state: those possible before the first step, and on return after the last.</summary>
    public required Span<Row> Forward { get; init; }

    /// <summary>A row for each state: those possible after the last step, and on return before the first.</summary>
    public required Span<Row> Backward { get; init; }

    /// <summary>Room for a row for each state and step.</summary>
    public required Span<Row> Scratch { get; init; }
}
