namespace TurboCoupling;

/// <summary>
/// The order in which blocks are visited, for every decoder. Blocks are admitted in turn; a full window is swept
/// forward and back until it settles, and then its oldest block is released. FF-FB is the window that spans the chain.
/// </summary>
/// <remarks>
/// Drive it by loading block <see cref="Admitted"/>, calling <see cref="Admit"/>, and reading out what
/// <see cref="TryRelease"/> names. At most <c>window</c> blocks are held, so block t can live in slot t mod window.
/// </remarks>
internal sealed class Schedule(IChain chain, int chainLength, int window, int maxRounds)
{
    /// <summary>How many blocks have entered: the index of the next one.</summary>
    public int Admitted { get; private set; }

    /// <summary>How many blocks have left: the index of the oldest one held.</summary>
    public int Released { get; private set; }

    /// <summary>Whether the oldest block held is final.</summary>
    public bool CanRelease => Admitted - Released == window || (Admitted == chainLength && Released < chainLength);

    public void Reset() => Admitted = Released = 0;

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

    /// <summary>Sweeps the blocks held until none needs a visit or the rounds are used up.</summary>
    public void Settle(CancellationToken cancellationToken)
    {
        bool visited = true;
        for (int round = 0; visited && round < maxRounds; round++)
        {
            visited = false;
            for (int block = Released; block < Admitted; block++)
            {
                visited |= TryVisit(block, cancellationToken);
            }

            // The turning block was visited last, so the way back starts before it.
            for (int block = Admitted - 2; block >= Released; block--)
            {
                visited |= TryVisit(block, cancellationToken);
            }
        }
    }

    private bool TryVisit(int block, CancellationToken cancellationToken)
    {
        if (!chain.NeedsVisit(block))
        {
            return false;
        }

        cancellationToken.ThrowIfCancellationRequested();
        chain.Visit(block);
        return true;
    }
}
