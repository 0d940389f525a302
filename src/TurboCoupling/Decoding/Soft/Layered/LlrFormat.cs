using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TurboCoupling;

/// <summary>The integer LLRs of a layered decoder: their unit, and their bounds in that unit. Immutable.</summary>
/// <remarks>
/// Integers let a pass take its old extrinsic out of a total without any rounding, however often it does so. They
/// count towards a 1, unlike the LLRs outside, so that they are the logarithms of the metrics.
/// </remarks>
internal sealed record LlrFormat
{
    private const float Ln2 = 0.69314718f;

    // A likelihood ratio of 2^44 is an LLR of 30.5.
    private const int MostDoublings = 44;

    // Corrected max-log takes a sixteenth off each extrinsic, which turns the slope of 3/4 beyond the knee into 45/64.
    // Totals level off in proportion to 1/(1 − slope), and so at (1/4)/(19/64) of MAP's level.
    private const double CorrectedLevel = 16.0 / 19;

    private LlrFormat(int fractionBits) => UnitsPerLlr = (1 << fractionBits) / Ln2;

    public float UnitsPerLlr { get; }

    /// <summary>The most that a trellis takes of a bit. It stands for certainty there.</summary>
    public int Clip { get; private init; }

    /// <summary>The most that an information bit has from the channel, and that is read out of it.</summary>
    public int Most { get; private init; }

    /// <summary>The total of a bit that is zero by construction.</summary>
    public int KnownZero { get; private init; }

    /// <summary>
    /// The magnitude beyond which an extrinsic counts three quarters. The two trellises of a light codeword tell each
    /// other the same thing again in every iteration, and would wind its LLRs up to the clip, right or wrong. With the
    /// knee they level off below <see cref="Sure"/>, until the other trellises that read those bits confirm them.
    /// </summary>
    public int Knee { get; private init; }

    /// <summary>A knee that no extrinsic reaches.</summary>
    public int NoKnee { get; private init; }

    /// <summary>The magnitude of a total from which its bit needs no more work.</summary>
    public int Sure { get; private init; }

    /// <summary>The state metrics of the state that a trellis is known to be in, and of the others.</summary>
    public (int Known, int Others) StateMetrics { get; private init; }

    /// <summary>The most inputs and parities that a recursion may take in between two normalisations.</summary>
    public int BitsBetweenNormalizations { get; private init; }

    /// <param name="arithmetic">The number system.</param>
    /// <param name="graph">The code.</param>
    /// <param name="map">Tells at how many positions its bits stand.</param>
    /// <param name="tuning">Gives the knee and the LLRs that are sure.</param>
    public static LlrFormat For(Arithmetic arithmetic, CodeGraph graph, TotalsMap map, SoftTuning tuning)
    {
        bool isMap = arithmetic == Arithmetic.Map;
        var unit = new LlrFormat(isMap ? MapMetric.FractionBits : MaxLogMetric.FractionBits);
        int Units(double llr) => (int)Math.Round(llr * unit.UnitsPerLlr);
        double onChain = map.HasHighFloor ? tuning.SureOnHighFloor : tuning.SureOnLowFloor;
        int sure = Units(
            arithmetic == Arithmetic.MaxLog ? tuning.SureForMaxLog
            : !graph.IsCoupled ? tuning.SureWithoutKnee
            : isMap ? onChain
            : onChain * CorrectedLevel);
        if (isMap)
        {
            const int Doubling = 1 << MapMetric.FractionBits, BeyondAnyExtrinsic = 256 * Doubling;
            return unit with
            {
                Clip = MapMetric.ClipDoublings * Doubling,
                Most = MostDoublings * Doubling,
                KnownZero = -BeyondAnyExtrinsic,
                Knee = graph.IsCoupled ? Units(tuning.Knee) : BeyondAnyExtrinsic,
                NoKnee = BeyondAnyExtrinsic,
                Sure = sure,
                StateMetrics = (MapMetric.Top, MapMetric.Floor),
                BitsBetweenNormalizations = MapMetric.BitsBetweenNormalizations,
            };
        }

        // Plain max-log is overconfident throughout, so its knee is at 0. A total must hold all its extrinsics.
        bool isCorrected = arithmetic == Arithmetic.CorrectedMaxLog;
        int clip = Math.Min(MaxLogMetric.Clip / (isCorrected ? 2 : 1), short.MaxValue / (map.MostPositions + 2));
        return unit with
        {
            Clip = clip,
            Most = clip,
            KnownZero = -2 * clip,
            Knee = isCorrected ? Units(tuning.Knee) : 0,
            NoKnee = short.MaxValue,
            Sure = Math.Min(clip, sure),
            StateMetrics = (0, -4 * clip),
            BitsBetweenNormalizations = MaxLogMetric.BitsBetweenNormalizations,
        };
    }

    /// <summary>
    /// Converts LLRs, each multiplied by <paramref name="gain"/> and clipped at ±<paramref name="most"/>.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public void Quantize<T>(ReadOnlySpan<float> llrs, float gain, int most, Span<T> units)
        where T : unmanaged, IBinaryInteger<T>
    {
        float scale = -gain * UnitsPerLlr;
        var limit = new Vector<float>(most);
        ReadOnlySpan<Vector<float>> source =
            Vector.IsHardwareAccelerated ? MemoryMarshal.Cast<float, Vector<float>>(llrs) : [];
        Span<Vector<T>> target = MemoryMarshal.Cast<T, Vector<T>>(units);
        int vectors = Math.Min(target.Length, source.Length * Vector<float>.Count / Vector<T>.Count);
        for (int at = 0; at < vectors; at++)
        {
            target[at] = typeof(T) == typeof(short)
                ? Vector.Narrow(Round(source[2 * at] * scale, limit), Round(source[(2 * at) + 1] * scale, limit))
                    .As<short, T>()
                : Round(source[at] * scale, limit).As<int, T>();
        }

        int i = vectors * Vector<T>.Count;
        for (; i < llrs.Length; i++)
        {
            units[i] = T.CreateTruncating((int)MathF.Round(Math.Clamp(llrs[i] * scale, -most, most)));
        }
    }

    /// <summary>Converts totals back to LLRs, clipped at ±<see cref="Most"/>.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public void Restore<T>(ReadOnlySpan<T> units, Span<float> llrs)
        where T : unmanaged, IBinaryInteger<T>
    {
        float scale = 1 / UnitsPerLlr;
        var limit = new Vector<int>(Most);
        int i = 0, n = Vector<float>.Count;
        for (; Vector.IsHardwareAccelerated && i <= llrs.Length - (2 * n); i += 2 * n)
        {
            Vector<T> first = new(units[i..]);
            (Vector<int> low, Vector<int> high) = typeof(T) == typeof(short)
                ? (Vector.WidenLower(first.As<T, short>()), Vector.WidenUpper(first.As<T, short>()))
                : (first.As<T, int>(), new Vector<T>(units[(i + n)..]).As<T, int>());
            (Vector.ConvertToSingle(Vector.Clamp(-low, -limit, limit)) * scale).CopyTo(llrs[i..]);
            (Vector.ConvertToSingle(Vector.Clamp(-high, -limit, limit)) * scale).CopyTo(llrs[(i + n)..]);
        }

        for (; i < llrs.Length; i++)
        {
            llrs[i] = Math.Clamp(-int.CreateTruncating(units[i]), -Most, Most) * scale;
        }
    }

    /// <summary>Whether no total falls short of <see cref="Sure"/>.</summary>
    public bool AreSure<T>(ReadOnlySpan<T> totals)
        where T : unmanaged, IBinaryInteger<T> => typeof(T) == typeof(short)
        ? !MemoryMarshal.Cast<T, short>(totals).ContainsAnyInRange((short)(1 - Sure), (short)(Sure - 1))
        : !MemoryMarshal.Cast<T, int>(totals).ContainsAnyInRange(1 - Sure, Sure - 1);

    [MethodImpl(AggressiveInlining)]
    private static Vector<int> Round(Vector<float> units, Vector<float> limit) =>
        Vector.ConvertToInt32Native(Vector.Round(Vector.ClampNative(units, -limit, limit)));
}
