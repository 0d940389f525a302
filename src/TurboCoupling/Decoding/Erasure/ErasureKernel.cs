using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TurboCoupling;

/// <summary>The one implementation of <see cref="ErasureBcjr"/>; the JIT specialises it for code and width.</summary>
/// <remarks>Branches are numbered as in <see cref="RscCode.Label"/>.</remarks>
[SkipLocalsInit]
internal sealed unsafe class ErasureKernel<TShape, TWord, TLogic, T>(ulong labels, bool resolvesParity) : ErasureBcjr
    where TShape : struct, ITrellisShape
    where TWord : struct, ISentWord
    where TLogic : struct, ILaneLogic<T>
    where T : unmanaged
{
    // A row wider than a register is swept as several columns.
    private static int Columns => BitRows.BytesPerRow / sizeof(T);

    // The zero word always passes through state 0, which then needs no metric.
    private static int FirstTracked => TWord.HasValues ? 0 : 1;

    [MethodImpl(AggressiveOptimization)]
    public override void Sweep(in TrellisRows trellis)
    {
        // The passes run unchecked, so the room they need is checked here.
        int steps = trellis.Inputs.Length, layers = TWord.HasValues ? 2 : 1;
        fixed (Row* inputs = trellis.Inputs, parities = trellis.Parities[..steps])
        fixed (Row* resolved = trellis.Resolved[..(layers * steps)])
        fixed (Row* first = trellis.Forward[..TShape.States], last = trellis.Backward[..TShape.States])
        fixed (Row* history = trellis.Scratch[..(steps * TShape.States)])
        {
            for (int c = 0; c < Columns; c++)
            {
                var column = new Column((T*)inputs + c, (T*)parities + c, trellis.LayerDistance * Columns, steps);
                Forward(column, (T*)first + c, (T*)history);
                Backward(column, (T*)last + c, (T*)history, (T*)resolved + c);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Each<TAction>(ref Registers r, T* memory)
        where TAction : struct, IStateAction<Registers>
    {
        r.Memory = memory;
        EachState<Registers>.Do<TAction>(ref r, TShape.States);
    }

    [MethodImpl(AggressiveInlining)]
    private static bool IsEvenRow(nint at) => (at & Columns) == 0;

    [MethodImpl(AggressiveInlining)]
    private static void Narrow(T* possible, T stillPossible, T* resolved)
    {
        *resolved = TLogic.Xor(*possible, stillPossible);
        *possible = stillPossible;
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Forward(Column column, T* edge, T* history)
    {
        Unsafe.SkipInit(out Registers r);
        T* table = stackalloc T[4];
        r.Labels = labels;
        r.Open.Table = table;
        Each<LoadEdge>(ref r, edge);
        for (nint at = 0; at < column.End; at += Columns, history += TShape.States - FirstTracked)
        {
            r.OpenBranches(column.Inputs + at, column.Parities + at, column.Layer);
            if (typeof(TShape).IsAssignableTo(typeof(IBraidedShape)) && IsEvenRow(at))
            {
                Each<SideForward>(ref r, history);
            }
            else
            {
                Each<StepForward>(ref r, history);
            }

            Each<Advance>(ref r, null);
        }

        Each<StoreEdge>(ref r, edge);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Backward(Column column, T* edge, T* history, T* resolved)
    {
        Unsafe.SkipInit(out Registers r);
        T* tables = stackalloc T[8];
        r.Labels = labels;
        r.Open.Table = tables;
        r.Paths.Table = tables + 4;
        bool withParity = resolvesParity;
        Each<LoadEdge>(ref r, edge);
        history += column.End / Columns * (TShape.States - FirstTracked);
        for (nint at = column.End - Columns; at >= 0; at -= Columns)
        {
            T* input = column.Inputs + at, parity = column.Parities + at;
            history -= TShape.States - FirstTracked;
            r.Paths.SetAll(default, default, default, default);
            r.OpenBranches(input, parity, column.Layer);
            if (typeof(TShape).IsAssignableTo(typeof(IBraidedShape)) && IsEvenRow(at))
            {
                Each<SideBackward>(ref r, history);
            }
            else
            {
                Each<StepBackward>(ref r, history);
            }

            Each<Advance>(ref r, null);
            Narrow(input, r.Paths.Either(0b10, 0b11), resolved + at);
            if (TWord.HasValues)
            {
                Narrow(input + column.Layer, r.Paths.Either(0b00, 0b01), resolved + column.End + at);
            }

            if (withParity)
            {
                *parity = r.Paths.Either(0b01, 0b11);
                if (TWord.HasValues)
                {
                    parity[column.Layer] = r.Paths.Either(0b00, 0b10);
                }
            }
        }

        Each<StoreEdge>(ref r, edge);
    }

    private readonly struct LoadEdge : IStateAction<Registers>
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref Registers r, int state) => r.Now.Set(state, r.Memory[state * Columns]);
    }

    private readonly struct StoreEdge : IStateAction<Registers>
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref Registers r, int state) => r.Memory[state * Columns] = r.Metric(state);
    }

    private readonly struct Advance : IStateAction<Registers>
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref Registers r, int state) => r.Now.Set(state, r.Next.Get(state));
    }

    private readonly struct StepForward : IStateAction<Registers>
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref Registers r, int state) => r.Arrive(
            state, state >> 1, r.Label(state), (state + TShape.States) >> 1, r.Label(state + TShape.States));
    }

    // The two branches that leave a state have opposite inputs and opposite parities.
    private readonly struct StepBackward : IStateAction<Registers>
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref Registers r, int state)
        {
            int label = r.Label(2 * state), even = (2 * state) & (TShape.States - 1);
            r.Leave(state, even, label, even + 1, label ^ 3);
        }
    }

    // A side input keeps the state or flips some of its bits, and its parity is 0.
    private readonly struct SideForward : IStateAction<Registers>
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref Registers r, int state) =>
            r.Arrive(state, state, 0b00, state ^ TShape.SideTaps, 0b10);
    }

    private readonly struct SideBackward : IStateAction<Registers>
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref Registers r, int state) =>
            r.Leave(state, state, 0b00, state ^ TShape.SideTaps, 0b10);
    }

    private readonly struct Column(T* inputs, T* parities, nint layer, int steps)
    {
        public readonly T* Inputs = inputs, Parities = parities;
        public readonly nint Layer = layer, End = steps * Columns;
    }

    private struct Registers
    {
        public ByState<T> Now, Next;

        /// <summary>The lanes in which a branch is possible, and those in which a whole path takes one.</summary>
        public ByLabel Open, Paths;

        /// <summary>The edge or the history that the current action works on.</summary>
        public T* Memory;

        public ulong Labels;

        [MethodImpl(AggressiveInlining)]
        public readonly int Label(int branch) =>
            TrellisShape.Label(TShape.Labels(Labels), branch);

        [MethodImpl(AggressiveInlining)]
        public readonly T Metric(int state) => state < FirstTracked ? TLogic.All : Now.Get(state);

        /// <summary>Records a state's forward metric, and finds its next one from the two branches into it.</summary>
        [MethodImpl(AggressiveInlining)]
        public void Arrive(int state, int first, int firstLabel, int second, int secondLabel)
        {
            if (state >= FirstTracked)
            {
                Memory[state - FirstTracked] = Now.Get(state);
            }

            T one = TLogic.And(Metric(first), Open.Get(firstLabel));
            Next.Set(state, TLogic.Or(one, TLogic.And(Metric(second), Open.Get(secondLabel))));
        }

        /// <summary>Finds a state's backward metric from the two branches out of it, and their whole paths.</summary>
        [MethodImpl(AggressiveInlining)]
        public void Leave(int state, int first, int firstLabel, int second, int secondLabel)
        {
            T one = TLogic.And(Metric(first), Open.Get(firstLabel));
            T other = TLogic.And(Metric(second), Open.Get(secondLabel));
            Next.Set(state, TLogic.Or(one, other));

            T alpha = state < FirstTracked ? TLogic.All : Memory[state - FirstTracked];
            Paths.Set(firstLabel, TLogic.Or(Paths.Get(firstLabel), TLogic.And(alpha, one)));
            Paths.Set(secondLabel, TLogic.Or(Paths.Get(secondLabel), TLogic.And(alpha, other)));
        }

        [MethodImpl(AggressiveInlining)]
        public void OpenBranches(T* input, T* parity, nint layer)
        {
            T inputZero = TWord.HasValues ? input[layer] : TLogic.All;
            T parityZero = TWord.HasValues ? parity[layer] : TLogic.All;
            Open.SetAll(
                TLogic.And(inputZero, parityZero),
                TLogic.And(inputZero, *parity),
                TLogic.And(*input, parityZero),
                TLogic.And(*input, *parity));
        }
    }

    /// <summary>A value for each input and parity: in registers if the labels are constants, else in a table.</summary>
    private struct ByLabel
    {
        public T* Table;
        private T _00, _01, _10, _11;

        [MethodImpl(AggressiveInlining)]
        public readonly T Get(int label) =>
            !TShape.HasLabels ? Table[label] : label == 0 ? _00 : label == 1 ? _01 : label == 2 ? _10 : _11;

        [MethodImpl(AggressiveInlining)]
        public readonly T Either(int label, int other) => TLogic.Or(Get(label), Get(other));

        [MethodImpl(AggressiveInlining)]
        public void Set(int label, T value)
        {
            switch (!TShape.HasLabels ? -1 : label)
            {
                case 0: _00 = value; break;
                case 1: _01 = value; break;
                case 2: _10 = value; break;
                case 3: _11 = value; break;
                default: Table[label] = value; break;
            }
        }

        [MethodImpl(AggressiveInlining)]
        public void SetAll(T of00, T of01, T of10, T of11)
        {
            Set(0b00, of00);
            Set(0b01, of01);
            Set(0b10, of10);
            Set(0b11, of11);
        }
    }
}
