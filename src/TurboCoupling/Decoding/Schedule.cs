namespace TurboCoupling;

/// <summary>
/// The order in which blocks are visited, for every decoder. Blocks are admitted in turn; a full window is swept
/// forward and back until it settles, and then its oldest block is released. FF-FB is the window that spans the chain.
/// </summary>
/// <remarks>
/// A stream drives it by loading block <see cref="Admitted"/>, calling <see cref="Admit"/>, and reading out what
/// <see cref="TryRelease"/> names. At most <c>window</c> blocks are held, so block t can live in slot t mod window.
/// </remarks>
internal sealed class Schedule(IChain chain, Layout layout, int window, int maxRounds)
{
    private readonly int _blocks = layout.BlockCount, _memory = layout.Graph.Memory;

    // By age in the window, the blocks near a recent visit. No other can have learnt anything. Asking every block in
    // every round would make a long chain cost L² while its front crosses it.
    private readonly bool[] _mayNeedVisit = new bool[window];

    /// <summary>How many blocks have entered: the index of the next one.</summary>
    public int Admitted { get; private set; }

    /// <summary>How many blocks have left: the index of the oldest one held.</summary>
    public int Released { get; private set; }

    /// <summary>Whether the oldest block held is final.</summary>
    public bool CanRelease => Admitted - Released == window || (Admitted == _blocks && Released < _blocks);

    public void Reset() => Admitted = Released = 0;

    /// <summary>Decodes a whole frame.</summary>
    public void Run<TFrame>(TFrame frame, CancellationToken cancellationToken)
        where TFrame : IFrameBlocks, allows ref struct
    {
        for (Reset(); Admitted < _blocks;)
        {
            frame.Load(Admitted);
            Admit(cancellationToken);
            while (TryRelease(out int block))
            {
                frame.Read(block);
            }
        }
    }

    public void Admit(CancellationToken cancellationToken)
    {
        if (++Admitted - Released == window)
        {
            Settle(cancellationToken);
        }
    }

    public bool TryRelease(out int block)
    {
        block = Released;
        if (!CanRelease)
        {
            return false;
        }

        Released++;
        return true;
    }

    /// <summary>
    /// Sweeps the blocks held until none needs a visit or the rounds are used up. A window with further to go stops as
    /// soon as its oldest block is finished, since the others gain more once their later neighbours are in.
    /// </summary>
    private void Settle(CancellationToken cancellationToken)
    {
        Span<bool> candidates = _mayNeedVisit;
        candidates.Fill(true);

        // The oldest block waits for extrinsics from the later ones, and only a sweep towards it brings those along.
        bool forward = !(chain.FollowsWave && Admitted < _blocks);
        for (int round = 0; round < maxRounds && candidates.Contains(true); round++)
        {
            for (int age = 0; forward && candidates[age..].IndexOf(true) is >= 0 and int skipped; age++)
            {
                age += skipped;
                VisitIfNeeded(candidates, age, cancellationToken);
            }

            // After a sweep forward, the way back starts before the turning block. Without one, the window's two ends
            // take turns, since a wave is slowest between them.
            (int first, int end) = forward || round % 2 == 1 ? (0, window - 1) : (1, window);
            for (int age = end; (age = candidates[..age].LastIndexOf(true)) >= first;)
            {
                VisitIfNeeded(candidates, age, cancellationToken);
            }
        }
    }

    private void VisitIfNeeded(Span<bool> candidates, int age, CancellationToken cancellationToken)
    {
        candidates[age] = false;
        if (Admitted < _blocks && chain.IsFinished(Released))
        {
            candidates.Clear();
        }
        else if (chain.NeedsVisit(Released + age))
        {
            cancellationToken.ThrowIfCancellationRequested();
            chain.Visit(Released + age);
            candidates[Math.Max(0, age - _memory)..Math.Min(candidates.Length, age + _memory + 1)].Fill(true);
        }
    }
}
