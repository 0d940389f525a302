using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// The symbols of a stripe's intact packets, laid out round by round so that putting them back in the order of the
/// codeword stays in the cache. Thread-safe between calls of <see cref="Take"/>.
/// </summary>
internal sealed class SymbolsByRound
{
    // A cache line of each round is written at a time.
    private const int PacketsAtOnce = 16;

    private static readonly uint[] Zeros = new uint[StripeHeader.MaxPacketSymbols];

    private uint[] _rounds = [];

    // A flag for each packet, which holds for all rounds. If single symbols are erased too, there is such a row of
    // flags for each round.
    private bool[] _isLost = [];
    private int _packets;

    /// <param name="code">The stripe's code.</param>
    /// <param name="packets">The symbols of each packet; null for those that are lost.</param>
    /// <param name="erased">For each packet, the symbols that are lost all the same, if any.</param>
    public void Take(StripeCode code, uint[]?[] packets, bool[]?[]? erased)
    {
        int length = packets.Length * code.PacketSymbols;
        _rounds = _rounds.Length < length ? GC.AllocateUninitializedArray<uint>(length) : _rounds;
        (_packets, _isLost) = (packets.Length, new bool[erased is null ? packets.Length : length]);
        Transpose(packets, code.PacketSymbols);
        for (int at = 0, round = 0; at < _isLost.Length; round++)
        {
            for (int packet = 0; packet < _packets; packet++, at++)
            {
                _isLost[at] = packets[packet] is null || erased?[packet]?[round] == true;
                _rounds[at] = _isLost[at] ? 0 : _rounds[at];
            }
        }
    }

    /// <summary>Collects the symbols that were dealt in some runs. Erased ones are zero.</summary>
    public void Gather(IEnumerable<Dealing.Run> runs, Symbols target)
    {
        target.Values.Span.Clear();
        target.Erased.Span.Fill(true);
        foreach (Dealing.Run run in runs)
        {
            Gather(run, target[run.Start..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transpose(uint[]?[] packets, int rounds)
    {
        uint[][] sources = Array.ConvertAll(packets, packet => packet ?? Zeros);
        for (int first = 0; first < sources.Length; first += PacketsAtOnce)
        {
            ReadOnlySpan<uint[]> some = sources.AsSpan(first, Math.Min(PacketsAtOnce, sources.Length - first));
            for (int round = 0; round < rounds; round++)
            {
                Span<uint> line = _rounds.AsSpan((round * sources.Length) + first, some.Length);
                for (int i = 0; i < some.Length; i++)
                {
                    line[i] = some[i][round];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(Dealing.Run run, Symbols target)
    {
        ReadOnlySpan<ushort> packets = run.Packets.Span;

        // The remainder is 0 if all rounds share one row of flags.
        ReadOnlySpan<bool> isLost = _isLost.AsSpan(run.Round * _packets % _isLost.Length, _packets);
        ReadOnlySpan<uint> round = _rounds.AsSpan(run.Round * _packets, _packets);
        Span<uint> values = target.Values.Span[..packets.Length];
        Span<bool> erased = target.Erased.Span[..packets.Length];
        for (int i = 0; i < packets.Length; i++)
        {
            values[i] |= round[packets[i]];
            erased[i] &= isLost[packets[i]];
        }
    }
}
