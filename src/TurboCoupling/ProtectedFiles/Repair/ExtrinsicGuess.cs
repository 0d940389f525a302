using System.Numerics;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// What a decoding guesses each packet's information to be, going by all other packets. It exists even if the decoding
/// failed, and weak as it then is bit by bit, it tells much over a piece of a packet.
/// </summary>
internal sealed class ExtrinsicGuess
{
    // The correlation with the truth of a guess with each magnitude of LLR, in 255ths.
    private static readonly byte[] Weights =
        [.. Enumerable.Range(0, 64).Select(llr => (byte)(byte.MaxValue * Math.Tanh(llr / Posteriors.PerLlr / 2)))];

    private readonly StripeCode _code;
    private readonly int _shift;

    // By packet and round. A parity symbol has no weight.
    private readonly (byte Bits, byte Weight)[] _guesses;

    public ExtrinsicGuess(StripeCode code, ByteEvidence evidence, Posteriors posteriors, int place)
    {
        (_code, _shift) = (code, ByteEvidence.Lanes * place);
        _guesses = new (byte, byte)[code.PacketCount * code.PacketSymbols];
        float[] channel = new float[ByteEvidence.Lanes * code.Layout.InformationLength(0)];
        for (int frame = 0; frame < code.Frames; frame++)
        {
            for (int block = 0; block < code.Layout.BlockCount; block++)
            {
                Span<float> llrs = channel.AsSpan(0, ByteEvidence.Lanes * code.Layout.InformationLength(block));
                evidence.Read(frame, block, 0, ByteEvidence.Lanes, llrs);
                Guess(frame, block, llrs, posteriors);
            }
        }
    }

    /// <summary>Compares some rounds of a packet's symbols with the guesses for an index.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Agreement Compare(ReadOnlySpan<uint> symbols, int index, Range rounds)
    {
        ReadOnlySpan<(byte Bits, byte Weight)> guesses =
            _guesses.AsSpan(index * symbols.Length, symbols.Length)[rounds];
        symbols = symbols[rounds];
        int sum = 0, squares = 0;
        for (int i = 0; i < symbols.Length; i++)
        {
            int differing = BitOperations.PopCount((byte)(symbols[i] >> _shift) ^ (uint)guesses[i].Bits);
            sum += guesses[i].Weight * (ByteEvidence.Lanes - (2 * differing));
            squares += guesses[i].Weight * guesses[i].Weight;
        }

        const double Unit = byte.MaxValue;
        return new Agreement(sum / Unit, ByteEvidence.Lanes * squares / (Unit * Unit));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Guess(int frame, int block, ReadOnlySpan<float> channel, Posteriors posteriors)
    {
        int count = channel.Length / ByteEvidence.Lanes, start = _code.MessageStart(frame, block);
        int[] bits = new int[count], weights = new int[count];
        for (int lane = 0; lane < ByteEvidence.Lanes; lane++)
        {
            ReadOnlySpan<sbyte> posterior = posteriors.Lane(lane).Slice(start, count);
            for (int i = 0; i < count; i++)
            {
                int own = (int)(channel[(lane * count) + i] * Posteriors.PerLlr);
                int extrinsic = Math.Abs(own) < ByteEvidence.Certain ? posterior[i] - own : own;
                bits[i] |= (extrinsic >>> 31) << lane;
                weights[i] += Weights[Math.Min(Math.Abs(extrinsic), Weights.Length - 1)];
            }
        }

        foreach ((int first, int round, ReadOnlyMemory<ushort> takers) in _code.Find(frame, block, count))
        {
            ReadOnlySpan<ushort> packets = takers.Span;
            for (int i = 0; i < packets.Length; i++)
            {
                _guesses[(packets[i] * _code.PacketSymbols) + round] =
                    ((byte)bits[first + i], (byte)(weights[first + i] / ByteEvidence.Lanes));
            }
        }
    }
}

/// <summary>
/// The weighted agreement of bits with their guesses. Its mean is the information times the bits' correlation with the
/// truth, and its variance at most the information.
/// </summary>
internal readonly record struct Agreement(double Sum, double Information)
{
    /// <summary>The LLR that the bits have such a correlation rather than none.</summary>
    public double Llr(double correlation) => correlation * (Sum - (correlation * Information / 2));
}
