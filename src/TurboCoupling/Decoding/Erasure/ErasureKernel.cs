using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TurboCoupling;

/// <summary>The one implementation of <see cref="ErasureBcjr"/>; the JIT specialises it for code and register.</summary>
internal sealed class ErasureKernel<TShape, TWord, TLogic, T>(ulong labels, bool resolvesParity) : ErasureBcjr
    where TShape : struct, ITrellisShape
    where TWord : struct, ISentWord
    where TLogic : struct, ILaneLogic<T>
    where T : unmanaged
{
    private interface IStateStep
    {
        static abstract void Apply(ref Registers r, ref ByLabel open, ref T memory, int state);
    }

    // A row narrower than the machine's register is swept as several columns.
    private static int Columns => BitRows.BytesPerRow / Unsafe.SizeOf<T>();

    // The zero word always passes through state 0, which then needs no metric.
    private static int FirstTracked => TWord.HasValues ? 0 : 1;

    public override void Sweep(in TrellisRows trellis)
    {
        // The passes run unchecked, so the room they need is checked here.
        int steps = trellis.Inputs.Length;
        ref T alphas = ref Column(trellis.Scratch[..(steps * TShape.States)], 0);
        for (int column = 0; column < Columns; column++)
        {
            ref T inputs = ref Column(trellis.Inputs, column);
            ref T parities = ref Column(trellis.Parities[..steps], column);
            ref T news = ref Column(trellis.News[..(TWord.HasValues ? 2 * steps : steps)], column);
            nint layer = trellis.LayerDistance * Columns;
            Forward(ref inputs, ref parities, layer, steps, ref Column(trellis.Forward[..TShape.States], column), ref alphas);
            Backward(
                ref inputs, ref parities, layer, steps, ref Column(trellis.Backward[..TShape.States], column), ref alphas, ref news);
        }
    }

    private static ref T Column(Span<Row> rows, int column) => ref MemoryMarshal.Cast<Row, T>(rows)[column];

    [MethodImpl(AggressiveOptimization | NoInlining)]
    [SkipLocalsInit]
    private void Forward(ref T inputs, ref T parities, nint layer, nint steps, ref T edge, ref T alphas)
    {
        Unsafe.SkipInit(out Registers r);
        Unsafe.SkipInit(out ByLabel open);
        r.Labels = labels;
        EachState<LoadEdge>(ref r, ref open, ref edge, TShape.States);
        for (nint at = 0; at < steps * Columns; at += Columns)
        {
            OpenBranches(ref open, ref Unsafe.Add(ref inputs, at), ref Unsafe.Add(ref parities, at), layer);
            EachState<StepForward>(ref r, ref open, ref alphas, TShape.States);
            EachState<Advance>(ref r, ref open, ref alphas, TShape.States);
            alphas = ref Unsafe.Add(ref alphas, TShape.States - FirstTracked);
        }

        EachState<StoreEdge>(ref r, ref open, ref edge, TShape.States);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    [SkipLocalsInit]
    private void Backward(ref T inputs, ref T parities, nint layer, nint steps, ref T edge, ref T alphas, ref T news)
    {
        Unsafe.SkipInit(out Registers r);
        Unsafe.SkipInit(out ByLabel open);
        r.Labels = labels;
        bool withParity = resolvesParity;
        EachState<LoadEdge>(ref r, ref open, ref edge, TShape.States);
        alphas = ref Unsafe.Add(ref alphas, steps * (TShape.States - FirstTracked));
        for (nint at = (steps - 1) * Columns; at >= 0; at -= Columns)
        {
            ref T input = ref Unsafe.Add(ref inputs, at);
            ref T parity = ref Unsafe.Add(ref parities, at);
            alphas = ref Unsafe.Subtract(ref alphas, TShape.States - FirstTracked);
            r.Path00 = r.Path01 = r.Path10 = r.Path11 = default;
            OpenBranches(ref open, ref input, ref parity, layer);
            EachState<StepBackward>(ref r, ref open, ref alphas, TShape.States);
            EachState<Advance>(ref r, ref open, ref alphas, TShape.States);

            Narrow(ref input, TLogic.Or(r.Path10, r.Path11), ref Unsafe.Add(ref news, at));
            if (TWord.HasValues)
            {
                Narrow(ref Unsafe.Add(ref input, layer), TLogic.Or(r.Path00, r.Path01), ref Unsafe.Add(ref news, at + (steps * Columns)));
            }

            if (withParity)
            {
                parity = TLogic.Or(r.Path01, r.Path11);
                if (TWord.HasValues)
                {
                    Unsafe.Add(ref parity, layer) = TLogic.Or(r.Path00, r.Path10);
                }
            }
        }

        EachState<StoreEdge>(ref r, ref open, ref edge, TShape.States);
    }

    [MethodImpl(AggressiveInlining)]
    private static void Narrow(ref T possible, T stillPossible, ref T news)
    {
        news = TLogic.Xor(possible, stillPossible);
        possible = stillPossible;
    }

    [MethodImpl(AggressiveInlining)]
    private static void OpenBranches(ref ByLabel open, ref T input, ref T parity, nint layer)
    {
        T inputZero = TWord.HasValues ? Unsafe.Add(ref input, layer) : TLogic.All;
        T parityZero = TWord.HasValues ? Unsafe.Add(ref parity, layer) : TLogic.All;
        open.Is00 = TLogic.And(inputZero, parityZero);
        open.Is01 = TLogic.And(inputZero, parity);
        open.Is10 = TLogic.And(input, parityZero);
        open.Is11 = TLogic.And(input, parity);
    }

    // Written out because only constant indices let the JIT keep the metrics in registers.
    [MethodImpl(AggressiveInlining)]
    private static void EachState<TStep>(ref Registers r, ref ByLabel open, ref T memory, int states)
        where TStep : struct, IStateStep
    {
        TStep.Apply(ref r, ref open, ref memory, 0);
        TStep.Apply(ref r, ref open, ref memory, 1);
        if (states > 2)
        {
            TStep.Apply(ref r, ref open, ref memory, 2);
            TStep.Apply(ref r, ref open, ref memory, 3);
        }

        if (states > 4)
        {
            FourStates<TStep>(ref r, ref open, ref memory, 4);
        }

        if (states > 8)
        {
            FourStates<TStep>(ref r, ref open, ref memory, 8);
            FourStates<TStep>(ref r, ref open, ref memory, 12);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void FourStates<TStep>(ref Registers r, ref ByLabel open, ref T memory, int first)
        where TStep : struct, IStateStep
    {
        TStep.Apply(ref r, ref open, ref memory, first);
        TStep.Apply(ref r, ref open, ref memory, first + 1);
        TStep.Apply(ref r, ref open, ref memory, first + 2);
        TStep.Apply(ref r, ref open, ref memory, first + 3);
    }

    private readonly struct LoadEdge : IStateStep
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref Registers r, ref ByLabel open, ref T memory, int state) =>
            r.Now.Set(state, Unsafe.Add(ref memory, state * Columns));
    }

    private readonly struct StoreEdge : IStateStep
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref Registers r, ref ByLabel open, ref T memory, int state) =>
            Unsafe.Add(ref memory, state * Columns) = r.Metric(state);
    }

    private readonly struct Advance : IStateStep
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref Registers r, ref ByLabel open, ref T memory, int state) =>
            r.Now.Set(state, r.Next.Get(state));
    }

    private readonly struct StepForward : IStateStep
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref Registers r, ref ByLabel open, ref T memory, int state)
        {
            if (state >= FirstTracked)
            {
                Unsafe.Add(ref memory, state - FirstTracked) = r.Now.Get(state);
            }

            r.Next.Set(state, TLogic.Or(Arrive(ref r, ref open, state), Arrive(ref r, ref open, state + TShape.States)));
        }

        [MethodImpl(AggressiveInlining)]
        private static T Arrive(ref Registers r, ref ByLabel open, int branch) =>
            TLogic.And(r.Metric(branch >> 1), open.Of(r.Label(branch)));
    }

    private readonly struct StepBackward : IStateStep
    {
        [MethodImpl(AggressiveInlining)]
        public static void Apply(ref Registers r, ref ByLabel open, ref T memory, int state)
        {
            // The two branches that leave a state have opposite inputs and opposite parities.
            int label = r.Label(2 * state);
            T even = TLogic.And(r.Metric((2 * state) & (TShape.States - 1)), open.Of(label));
            T odd = TLogic.And(r.Metric(((2 * state) + 1) & (TShape.States - 1)), open.Of(label ^ 3));
            r.Next.Set(state, TLogic.Or(even, odd));

            T alpha = state < FirstTracked ? TLogic.All : Unsafe.Add(ref memory, state - FirstTracked);
            r.AddPaths(label, TLogic.And(alpha, even), TLogic.And(alpha, odd));
        }
    }

    /// <summary>The lanes in which a branch is possible, by its input and parity.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct ByLabel
    {
        public T Is00, Is01, Is10, Is11;

        [MethodImpl(AggressiveInlining)]
        public T Of(int label) =>
            TShape.FixedLabels == 0 ? Unsafe.Add(ref Is00, label)
            : label == 0 ? Is00 : label == 1 ? Is01 : label == 2 ? Is10 : Is11;
    }

    private struct Registers
    {
        public ByState<T> Now, Next;

        /// <summary>The lanes in which a whole path takes this step with a given input and parity.</summary>
        public T Path00, Path01, Path10, Path11;

        public ulong Labels;

        [MethodImpl(AggressiveInlining)]
        public readonly int Label(int branch) =>
            TrellisShape.Label(TShape.FixedLabels == 0 ? Labels : TShape.FixedLabels, branch);

        [MethodImpl(AggressiveInlining)]
        public readonly T Metric(int state) => state < FirstTracked ? TLogic.All : Now.Get(state);

        [MethodImpl(AggressiveInlining)]
        public void AddPaths(int label, T withLabel, T withOpposite)
        {
            if (label > 1)
            {
                (withLabel, withOpposite) = (withOpposite, withLabel);
            }

            if (label is 0 or 3)
            {
                Path00 = TLogic.Or(Path00, withLabel);
                Path11 = TLogic.Or(Path11, withOpposite);
            }
            else
            {
                Path01 = TLogic.Or(Path01, withLabel);
                Path10 = TLogic.Or(Path10, withOpposite);
            }
        }
    }
}
