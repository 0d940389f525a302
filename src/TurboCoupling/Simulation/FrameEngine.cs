using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>
/// Simulates frames of one code on one kind of channel. Frames are numbered and grouped into batches of a fixed size.
/// What happens to a frame depends only on the settings, its number and the channel parameter: not on the thread, on
/// the other frames and points asked for, or on what ran before. Thread-safe.
/// </summary>
internal abstract class FrameEngine(CoupledCode code, bool fixedCode)
{
    /// <summary>Frames in a batch, fixed by the settings and never by the machine.</summary>
    public abstract int BatchSize { get; }

    /// <summary>Whether one run of several points costs much less than a run for each.</summary>
    public virtual bool SharesWorkBetweenPoints => false;

    /// <summary>Roughly what a worker allocates, so that a runner can limit their number.</summary>
    public abstract long BytesPerWorker { get; }

    /// <summary>Frames that share a draw of the code; 1 if all have the same code, and so are independent.</summary>
    public int DrawSize => BatchSize == 1 || CodeFor(0) == code ? 1 : BatchSize;

    protected CoupledCode Code => code;

    /// <summary>Makes the working memory for one thread.</summary>
    public abstract IFrameWorker CreateWorker();

    /// <summary>The code that a batch uses.</summary>
    protected CoupledCode CodeFor(long batch) => fixedCode ? code : code.Redraw(SeedFor(batch, RandomStream.Redraw));

    /// <summary>A batch's seed for one <see cref="RandomStream"/>.</summary>
    protected long SeedFor(long batch, int stream) => Rng.Derive(Rng.Derive(code.Seed, stream), batch);
}

/// <summary>One thread's share of a <see cref="FrameEngine"/>.</summary>
internal interface IFrameWorker
{
    /// <summary>
    /// Simulates a batch at each of <paramref name="points"/>, in any order. Frame f at point p goes to
    /// <c>outcomes[p * BatchSize + f]</c>.
    /// </summary>
    void Run(long batch, ReadOnlySpan<double> points, Span<FrameOutcome> outcomes, CancellationToken cancellationToken);
}

/// <summary>
/// The information bits of a frame left wrong or erased, the blocks that hold any or fail a CRC, for soft decoders the
/// turbo iterations spent on all its blocks, and whether it passed its CRCs although it is wrong.
/// </summary>
[StructLayout(LayoutKind.Auto)]
internal readonly record struct FrameOutcome(
    long BitErrors, int BlockErrors, long Iterations = 0, bool IsUndetected = false);
