using System.Numerics;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// Hard decisions on the information in each packet, taken from extrinsic LLRs: from what the code and all other
/// packets say of it.
/// </summary>
/// <remarks>
/// They are nearly independent of the packet itself, so they can test it. They exist even where decoding has failed.
/// Each is then little better than a coin, but the many bits in a piece of a packet still tell whether it agrees with
/// them.
/// </remarks>
internal sealed class ExtrinsicDecisions
{
    // A decision with the LLR L has the correlation tanh(|L|/2) with the truth, which is its weight. The table holds it
    // in 255ths, for each step of the posteriors.
    private static readonly byte[] Weights =
        [.. Enumerable.Range(0, 64).Select(llr => (byte)(byte.MaxValue * Math.Tanh(llr / Posteriors.StepsPerLlr / 2)))];

    private readonly StripeCode _code;
    private readonly int _shift;

    // By packet and round: the decisions in the 8 lanes, and their mean weight. That of a parity symbol is 0.
    private readonly (byte Bits, byte Weight)[] _decisions;

    public ExtrinsicDecisions(StripeCode code, PacketLlrs received, Posteriors posteriors, int byteIndex)
    {
        (_code, _shift) = (code, PacketLlrs.Lanes * byteIndex);
        _decisions = new (byte, byte)[code.PacketCount * code.PacketSymbols];
        float[] channel = new float[PacketLlrs.Lanes * code.Layout.InformationLength(0)];
        for (int frame = 0; frame < code.Frames; frame++)
        {
            for (int block = 0; block < code.Layout.BlockCount; block++)
            {
                Span<float> llrs = channel.AsSpan(0, PacketLlrs.Lanes * code.Layout.InformationLength(block));
                received.Read(frame, block, 0, PacketLlrs.Lanes, llrs);
                Decide(frame, block, llrs, posteriors);
            }
        }
    }

    /// <summary>Compares some rounds of a packet's symbols with the decisions for an index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Agreement Compare(ReadOnlySpan<uint> symbols, int index, Range rounds)
    {
        ReadOnlySpan<(byte Bits, byte Weight)> decisions =
            _decisions.AsSpan(index * symbols.Length, symbols.Length)[rounds];
        symbols = symbols[rounds];
        int sum = 0, squares = 0;
        for (int i = 0; i < symbols.Length; i++)
        {
            int differing = BitOperations.PopCount((byte)(symbols[i] >> _shift) ^ (uint)decisions[i].Bits);
            sum += decisions[i].Weight * (PacketLlrs.Lanes - (2 * differing));
            squares += decisions[i].Weight * decisions[i].Weight;
        }

        const double Unit = byte.MaxValue;
        return new Agreement(sum / Unit, PacketLlrs.Lanes * squares / (Unit * Unit));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Decide(int frame, int block, ReadOnlySpan<float> channel, Posteriors posteriors)
    {
        int count = channel.Length / PacketLlrs.Lanes, start = _code.MessageStart(frame, block);
        int[] bits = new int[count], weights = new int[count];
        for (int lane = 0; lane < PacketLlrs.Lanes; lane++)
        {
            ReadOnlySpan<sbyte> posterior = posteriors.Lane(lane).Slice(start, count);
            for (int i = 0; i < count; i++)
            {
                // An intact packet saturates the posterior, so nothing can be subtracted. Its own bits are certain, and
                // stand.
                int own = (int)(channel[(lane * count) + i] * Posteriors.StepsPerLlr);
                int extrinsic = Math.Abs(own) < PacketLlrs.Certain ? posterior[i] - own : own;
                bits[i] |= (extrinsic >>> 31) << lane;
                weights[i] += Weights[Math.Min(Math.Abs(extrinsic), Weights.Length - 1)];
            }
        }

        foreach ((int first, int round, ReadOnlyMemory<ushort> dealtTo) in _code.Find(frame, block, count))
        {
            ReadOnlySpan<ushort> packets = dealtTo.Span;
            for (int i = 0; i < packets.Length; i++)
            {
                _decisions[(packets[i] * _code.PacketSymbols) + round] =
                    ((byte)bits[first + i], (byte)(weights[first + i] / PacketLlrs.Lanes));
            }
        }
    }
}
