using System.Collections.Concurrent;

namespace TurboCoupling;

/// <summary>The turbo codes of 3GPP TS 36.212, section 5.1.3.2, each made once. Thread-safe.</summary>
internal static class LteTurboCode
{
    /// <summary>Two trellises of three tail steps make 12 tail bits, which the three streams share.</summary>
    public const int TailBitsPerStream = 4;

    private static readonly Ensemble Turbo = Ensemble.Turbo().WithCode(RscCode.Lte);
    private static readonly ConcurrentDictionary<int, CoupledCode> Codes = new();

    /// <summary>Every K, in ascending order.</summary>
    public static int[] BlockLengths { get; } = [.. LteQpp.Table.Select(row => row.K)];

    /// <exception cref="ArgumentOutOfRangeException">LTE has no such K.</exception>
    public static CoupledCode Of(int blockLength) =>
        Codes.GetOrAdd(blockLength, static k => new CoupledCode(Turbo, k, chainLength: 1, Interleaver.Qpp));

    /// <summary>The K of a code, which must be LTE's.</summary>
    public static int BlockLengthOf(CoupledCode code)
    {
        ArgumentNullException.ThrowIfNull(code);
        string? need = code.Ensemble switch
        {
            { Scheme: not Scheme.Turbo } => "an uncoupled turbo code",
            _ when code.Ensemble.UpperCode != RscCode.Lte || code.Ensemble.LowerCode != RscCode.Lte =>
                "the component code lte, 15/13",
            { Rho: < 1 } or { Shortening: > 0 } => "a code that is not punctured or shortened otherwise",
            _ when !code.Interleaver.Equals(Interleaver.Qpp) => "the interleaver qpp",
            _ when !code.HasTails => "the tail bits",
            _ when code.BlockCount > 1 => "frames of one block",
            _ => null,
        };
        return need is null
            ? code.BlockLength
            : throw Require.Invalid(nameof(code), $"LTE's rate matching needs {need}.");
    }
}
