using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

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
        var cells = new Register(_code, register);
        parity = parity[..input.Length];
        if (_code.SideTaps == 0)
        {
            for (int i = 0; i < input.Length; i++)
            {
                parity[i] = T.CreateTruncating(cells.Step(ulong.CreateTruncating(input[i])));
            }
        }
        else
        {
            for (int i = 0; i < input.Length; i += 2)
            {
                cells.Flip(_code.SideTaps, ulong.CreateTruncating(input[i]));
                (parity[i], parity[i + 1]) =
                    (T.Zero, T.CreateTruncating(cells.Step(ulong.CreateTruncating(input[i + 1]))));
            }
        }

        // A tail input cancels the feedback, so zeros enter the register.
        for (int i = 0; i < tail.Length; i += 2)
        {
            tail[i] = T.CreateTruncating(cells.Feedback());
            tail[i + 1] = T.CreateTruncating(cells.Step(cells.Feedback()));
        }

        cells.CopyTo(register);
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

    /// <summary>The shift registers of 64 frames.</summary>
    /// <remarks>
    /// Each cell stands twice in a vector, and each tap is a pair of masks: the feedback's and the parity's. So both
    /// sums are made at once, and all of it fits the processor's registers.
    /// </remarks>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private struct Register(RscCode code, ReadOnlySpan<ulong> cells)
    {
        private readonly Vector128<ulong> _tap1 = Taps(code, 1), _tap2 = Taps(code, 2);
        private readonly Vector128<ulong> _tap3 = Taps(code, 3), _tap4 = Taps(code, 4);
        private Vector128<ulong> _d1 = Vector128.Create(cells[0]), _d2 = Vector128.Create(cells[1]);
        private Vector128<ulong> _d3 = Vector128.Create(cells[2]), _d4 = Vector128.Create(cells[3]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly ulong Feedback() => Sums()[0];

        /// <summary>Shifts an input in, and gives its parity.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ulong Step(ulong input)
        {
            Vector128<ulong> sums = Sums(), feedback = Vector128.Shuffle(sums, Vector128<ulong>.Zero);
            (_d1, _d2, _d3, _d4) = (Vector128.Create(input) ^ feedback, _d1, _d2, _d3);
            return (_d1 ^ sums)[1];
        }

        /// <summary>Adds a side input to the cells that its taps name.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Flip(int taps, ulong input)
        {
            _d1 ^= Vector128.Create(input & Mask(taps, 0));
            _d2 ^= Vector128.Create(input & Mask(taps, 1));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void CopyTo(Span<ulong> target) =>
            (target[0], target[1], target[2], target[3]) = (_d1[0], _d2[0], _d3[0], _d4[0]);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static ulong Mask(int taps, int delay) => (ulong)-(long)((taps >> delay) & 1);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static Vector128<ulong> Taps(RscCode code, int delay) =>
            Vector128.Create(Mask(code.FeedbackTaps, delay), Mask(code.FeedForwardTaps, delay));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly Vector128<ulong> Sums() => (_d4 & _tap4) ^ (_d3 & _tap3) ^ (_d2 & _tap2) ^ (_d1 & _tap1);
    }
}
