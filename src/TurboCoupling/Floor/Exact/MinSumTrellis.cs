using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>
/// The cheapest paths through one trellis, by the Viterbi algorithm in both directions. The states are the lanes of one
/// vector of bytes, repeated to fill it, and sums stop at <see cref="Never"/>. Not thread-safe.
/// </summary>
internal sealed class MinSumTrellis
{
    /// <summary>The cost of what is ruled out.</summary>
    public const byte Never = byte.MaxValue;

    private readonly Side _leaving0, _leaving1, _entering0, _entering1;
    private readonly Vector128<byte> _start, _end;
    private readonly Vector128<byte>[] _viaOne;

    public MinSumTrellis(TrellisWiring trellis)
    {
        Vector128<byte> Lanes(Func<int, int> ofState) =>
            Vector128.Create([.. Enumerable.Range(0, 16).Select(i => (byte)ofState(i % trellis.Code.StateCount))]);
        Side Pack(bool forward, int which) => new(
            Lanes(state => trellis.Branches(forward)[(2 * state) + which].State),
            Lanes(state => trellis.Branches(forward)[(2 * state) + which].Label));
        (_leaving0, _leaving1) = (Pack(true, 0), Pack(true, 1));
        (_entering0, _entering1) = (Pack(false, 0), Pack(false, 1));
        _start = Lanes(state => state == 0 ? 0 : Never);
        _end = trellis.IsTerminated ? _start : Vector128<byte>.Zero;
        _viaOne = new Vector128<byte>[trellis.Steps.Length];
    }

    /// <summary>The cost of the cheapest path.</summary>
    /// <param name="costs">For each step, the cost of label i in byte i.</param>
    /// <param name="withOne">Receives for each step the cost of the cheapest path with a one at its input.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Run(ReadOnlySpan<uint> costs, Span<byte> withOne)
    {
        (Side leaving0, Side leaving1, Side entering0, Side entering1) = (_leaving0, _leaving1, _entering0, _entering1);
        Span<Vector128<byte>> viaOne = _viaOne;
        Vector128<byte> metrics = _end;
        for (int step = costs.Length - 1; step >= 0; step--)
        {
            Vector128<byte> labels = Vector128.CreateScalar(costs[step]).AsByte();
            Vector128<byte> one = viaOne[step] = leaving1.Add(metrics, labels);
            metrics = Vector128.Min(leaving0.Add(metrics, labels), one);
        }

        int cheapest = metrics.ToScalar();
        metrics = _start;
        for (int step = 0; step < costs.Length; step++)
        {
            Vector128<byte> labels = Vector128.CreateScalar(costs[step]).AsByte();
            withOne[step] = Least(Vector128.AddSaturate(metrics, viaOne[step]));
            metrics = Vector128.Min(entering0.Add(metrics, labels), entering1.Add(metrics, labels));
        }

        return cheapest;
    }

    /// <summary>The least of the 16 bytes. Each line folds the lanes that are left onto half as many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static byte Least(Vector128<byte> lanes)
    {
        lanes = Vector128.Min(lanes, Vector128.Shuffle(lanes.AsUInt32(), Vector128.Create(2u, 3, 0, 1)).AsByte());
        lanes = Vector128.Min(lanes, (lanes.AsUInt64() >>> 32).AsByte());
        lanes = Vector128.Min(lanes, (lanes.AsUInt64() >>> 16).AsByte());
        return Vector128.Min(lanes, (lanes.AsUInt64() >>> 8).AsByte()).ToScalar();
    }

    /// <summary>One of the two branches of every state: the state at its other end, and its label.</summary>
    private readonly record struct Side(Vector128<byte> States, Vector128<byte> Labels)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector128<byte> Add(Vector128<byte> metrics, Vector128<byte> costs) =>
            Vector128.AddSaturate(Vector128.ShuffleNative(metrics, States), Vector128.ShuffleNative(costs, Labels));
    }
}
