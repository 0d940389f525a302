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

    // For the blocks being swept: those near a recent visit, since no other can have news. Asking every block in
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
        if (++Admitted - Released < window)
        {
            return;
        }

        // A window with further to go need only finish its oldest block. The others gain more once later ones are in.
        bool isLast = Admitted == _blocks;
        if (chain.FollowsWave)
        {
            FollowWave(isLast ? Admitted : Released + 1, cancellationToken);
        }

        if (isLast || !chain.FollowsWave)
        {
            Sweep(Released, Admitted, untilFirstIsFinished: false, cancellationToken);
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
    /// Finishes one block after another by sweeping only the few that follow it, and more where those do not suffice.
    /// Work beside the wave's front is worth the most, and stays in the cache.
    /// </summary>
    private void FollowWave(int end, CancellationToken cancellationToken)
    {
        for (int front = Released; front < end; front++)
        {
            for (long reach = 3 * (_memory + 1); !chain.IsFinished(front); reach *= 2)
            {
                Sweep(front, (int)Math.Min(front + reach, Admitted), untilFirstIsFinished: true, cancellationToken);
                if (front + reach >= Admitted && !chain.IsFinished(front))
                {
                    return;
                }
            }
        }
    }

    /// <summary>Sweeps some blocks until none needs a visit or the rounds are used up.</summary>
    private void Sweep(int first, int end, bool untilFirstIsFinished, CancellationToken cancellationToken)
    {
        Span<bool> candidates = _mayNeedVisit.AsSpan(0, end - first);
        candidates.Fill(true);
        for (int round = 0; round < maxRounds && candidates.Contains(true); round++)
        {
            for (int at = 0; candidates[at..].IndexOf(true) is >= 0 and int skipped; at++)
            {
                VisitIfNeeded(candidates, at += skipped);
            }

            // The turning block was visited last, so the way back starts before it.
            for (int at = candidates.Length - 1; (at = candidates[..at].LastIndexOf(true)) >= 0;)
            {
                VisitIfNeeded(candidates, at);
            }
        }

        void VisitIfNeeded(Span<bool> candidates, int at)
        {
            candidates[at] = false;
            if (!chain.NeedsVisit(first + at))
            {
                return;
            }

            cancellationToken.ThrowIfCancellationRequested();
            chain.Visit(first + at);
            candidates[Math.Max(0, at - _memory)..Math.Min(candidates.Length, at + _memory + 1)].Fill(true);
            if (untilFirstIsFinished && at <= _memory && chain.IsFinished(first))
            {
                candidates.Clear();
            }
        }
    }
}
