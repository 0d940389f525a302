using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>The encoder of one <see cref="RscCode"/>, for one frame or for many side by side. Thread-safe.</summary>
internal sealed class RscEncoder
{
    private static readonly ConcurrentDictionary<RscCode, RscEncoder> Cache = new();

    private readonly RscCode _code;

    // The code is linear, so eight steps are the response to the input plus the response to the state.
    private readonly Response[] _toInput = new Response[256];
    private readonly Response[] _toState = new Response[256];

    // The states of those responses, four bits each. The next step waits less for a shift than for a table.
    private readonly ulong _freeStates;

    private RscEncoder(RscCode code)
    {
        _code = code;
        for (int value = 0; value < 256; value++)
        {
            _toInput[value] = EightSteps(0, value);
            _toState[value] = EightSteps(value % code.StateCount, 0);
            _freeStates |= (ulong)_toState[value].State << (4 * (value % code.StateCount));
        }
    }

    public static RscEncoder For(RscCode code) => Cache.GetOrAdd(code, static code => new RscEncoder(code));

    /// <summary>
    /// Encodes from state 0 and fills <paramref name="tail"/>, if any, with input and parity in turn. A byte is one
    /// bit of one frame; each bit of a wider <typeparamref name="T"/> belongs to a frame of its own.
    /// </summary>
    public void Encode<T>(ReadOnlySpan<T> input, Span<T> parity, Span<T> tail)
        where T : unmanaged, IBinaryInteger<T>
    {
        int done = 0, state = 0;
        if (typeof(T) == typeof(byte) && BitConverter.IsLittleEndian)
        {
            state = EncodeByEights(MemoryMarshal.Cast<T, ulong>(input), MemoryMarshal.Cast<T, ulong>(parity));
            done = input.Length & ~7;
        }

        ulong Cell(int delay) => (ulong)(state >> delay) & 1;
        Shift([Cell(0), Cell(1), Cell(2), Cell(3)], input[done..], parity[done..], tail);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int EncodeByEights(ReadOnlySpan<ulong> input, Span<ulong> parity)
    {
        const ulong GatherLowBits = 0x0102040810204080;
        ReadOnlySpan<Response> toInput = _toInput.AsSpan(0, 256), toState = _toState.AsSpan(0, 256);
        ulong freeStates = _freeStates;
        byte state = 0;
        for (int i = 0; i < input.Length; i++)
        {
            ref readonly Response forced = ref toInput[(byte)((input[i] * GatherLowBits) >> 56)];
            parity[i] = forced.Parity ^ toState[state].Parity;
            state = (byte)(forced.State ^ ((int)(freeStates >> (4 * state)) & 15));
        }

        return state;
    }

    /// <summary>Encodes from any state, a step at a time, with a bit of each value for each frame.</summary>
    /// <param name="register">Its <see cref="RscCode.MaxMemory"/> cells, the newest first. They are moved on.</param>
    /// <param name="input">The inputs.</param>
    /// <param name="parity">Receives their parities.</param>
    /// <param name="tail">Receives the tail, unless it is empty.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Shift<T>(Span<ulong> register, ReadOnlySpan<T> input, Span<T> parity, Span<T> tail)
        where T : unmanaged, IBinaryInteger<T>
    {
        static ulong Tap(int taps, int delay) => (ulong)-(long)((taps >> delay) & 1);
        int back = _code.FeedbackTaps, forward = _code.FeedForwardTaps;
        ulong b1 = Tap(back, 1), b2 = Tap(back, 2), b3 = Tap(back, 3), b4 = Tap(back, 4);
        ulong f1 = Tap(forward, 1), f2 = Tap(forward, 2), f3 = Tap(forward, 3), f4 = Tap(forward, 4);
        ulong d1 = register[0], d2 = register[1], d3 = register[2], d4 = register[3];
        for (int i = 0, sideTaps = _code.SideTaps; i < input.Length + (tail.Length / 2); i++)
        {
            if (sideTaps != 0 && i < input.Length)
            {
                ulong side = ulong.CreateTruncating(input[i]);
                (d1, d2, parity[i++]) = (d1 ^ (side & Tap(sideTaps, 0)), d2 ^ (side & Tap(sideTaps, 1)), T.Zero);
            }

            ulong feedback = (d4 & b4) ^ (d3 & b3) ^ (d2 & b2) ^ (d1 & b1);
            ulong delayed = (d4 & f4) ^ (d3 & f3) ^ (d2 & f2) ^ (d1 & f1);
            (d4, d3, d2) = (d3, d2, d1);
            if (i < input.Length)
            {
                d1 = ulong.CreateTruncating(input[i]) ^ feedback;
                parity[i] = T.CreateTruncating(d1 ^ delayed);
            }
            else
            {
                // A tail input cancels the feedback, so zeros enter the register.
                d1 = 0;
                tail[2 * (i - input.Length)] = T.CreateTruncating(feedback);
                tail[(2 * (i - input.Length)) + 1] = T.CreateTruncating(delayed);
            }
        }

        (register[0], register[1], register[2], register[3]) = (d1, d2, d3, d4);
    }

    private Response EightSteps(int state, int inputs)
    {
        ulong parity = 0;
        for (int step = 0; step < 8; step++)
        {
            if (_code.SideTaps != 0)
            {
                state ^= ((inputs >> step++) & 1) * _code.SideTaps;
            }

            int branch = _code.Branch(state, (inputs >> step) & 1);
            parity |= (ulong)(_code.Label(branch) & 1) << (8 * step);
            state = branch % _code.StateCount;
        }

        return new Response(parity, (byte)state);
    }

    private readonly record struct Response(ulong Parity, byte State);
}
