using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>One state's part of a trellis step, working on a kernel's registers.</summary>
internal interface IStateAction<TRegisters>
{
    static abstract void Apply(ref TRegisters r, int state);
}

/// <summary>
/// The loop over the states of a trellis, written out because only constant indices let the JIT keep the metrics in
/// registers. As an argument, the number of states is constant early enough for it not to expand the larger trellises.
/// </summary>
internal static class EachState<TRegisters>
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Do<TAction>(ref TRegisters r, int states)
        where TAction : struct, IStateAction<TRegisters>
    {
        TAction.Apply(ref r, 0);
        TAction.Apply(ref r, 1);
        if (states > 2)
        {
            TAction.Apply(ref r, 2);
            TAction.Apply(ref r, 3);
        }

        if (states > 4)
        {
            DoFour<TAction>(ref r, 4);
        }

        if (states > 8)
        {
            DoFour<TAction>(ref r, 8);
            DoFour<TAction>(ref r, 12);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void DoFour<TAction>(ref TRegisters r, int first)
        where TAction : struct, IStateAction<TRegisters>
    {
        TAction.Apply(ref r, first);
        TAction.Apply(ref r, first + 1);
        TAction.Apply(ref r, first + 2);
        TAction.Apply(ref r, first + 3);
    }
}
