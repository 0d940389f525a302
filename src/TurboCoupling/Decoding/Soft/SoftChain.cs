namespace TurboCoupling;

/// <summary>The blocks in the window of a soft decoder, for the frames that share its lanes. Not thread-safe.</summary>
internal abstract class SoftChain : IChain
{
    /// <summary>Whether every LLR so far is 0 or certain.</summary>
    public bool ErasuresOnly { get; set; }

    /// <summary>Checked at every iteration.</summary>
    public CancellationToken CancellationToken { get; set; }

    public abstract bool NeedsVisit(int block);

    public abstract void Visit(int block);

    /// <summary>Takes a block of one frame. Blocks come in order from 0, and within a block so do the frames.</summary>
    public abstract void Load(int block, int frame, ReadOnlySpan<float> llrs, float gain);

    /// <summary>The a-posteriori LLRs of a block's information, still multiplied by the gain.</summary>
    public abstract void Read(int block, int frame, Span<float> llrs);

    /// <summary>The turbo iterations that a frame's blocks have needed since block 0 was loaded.</summary>
    public abstract long Iterations(int frame);
}

/// <summary>
/// The exchange between coupled blocks. Each block posts, for every bit that it shares, the channel's belief (if it
/// sent the bit) joined with its own extrinsics; a visit begins by joining the neighbours' posts into the prior.
/// </summary>
internal sealed class SoftChain<T> : SoftChain
    where T : unmanaged, IEquatable<T>
{
    private readonly Beliefs<T> _beliefs;
    private readonly CellMap _map;
    private readonly SoftTurboDecoder<T> _turbo;
    private readonly bool _earlyStop;
    private readonly SoftEffort _forNoise, _forErasures;
    private readonly SoftBlock<T>[] _blocks;

    // Posts outlive their blocks by m, since the oldest block of the window still reads them.
    private readonly ArraySegment<T>[] _posts;
    private readonly T[] _sent, _linked;
    private readonly long[] _doubt, _iterations;
    private int _loaded;

    public SoftChain(Beliefs<T> beliefs, CellMap map, DecoderOptions options, int window)
    {
        _beliefs = beliefs;
        _map = map;
        _turbo = new SoftTurboDecoder<T>(beliefs, map);
        _earlyStop = options.EarlyStop;
        _forNoise = SoftEffort.ForNoise(Layout, options);
        _forErasures = SoftEffort.ForErasures(options);
        int links = SoftRows.Pad(map.Links.Length * Frames);
        int posts = links == 0 ? 0 : Math.Min(window + Layout.Memory, Layout.ChainLength);
        _blocks = [.. Enumerable.Range(0, window).Select(_ => new SoftBlock<T>(map.Shape, links, _turbo.EdgeLength))];
        _posts = [.. Enumerable.Range(0, posts).Select(_ => SoftRows.Allocate<T>(links))];
        _sent = [.. new T[Layout.SentLength(0)], beliefs.CertainZero, beliefs.Unknown];
        _linked = new T[links];
        _doubt = new long[Frames];
        _iterations = new long[Frames];
    }

    private Layout Layout => _map.Layout;

    private int Frames => _map.Shape.Frames;

    private SoftEffort Effort => ErasuresOnly ? _forErasures : _forNoise;

    public override long Iterations(int frame) => _iterations[frame];

    public override bool NeedsVisit(int block) => Block(block).NeedsVisit;

    public override void Load(int block, int frame, ReadOnlySpan<float> llrs, float gain)
    {
        // The padding at the chain's end stands where a full block has the last of its information.
        int information = Layout.Information(block).Length, full = Layout.Information(0).Length;
        _beliefs.FromLlrs(llrs[..information], gain, _sent);
        _sent.AsSpan(information..full).Fill(_beliefs.CertainZero);
        _beliefs.FromLlrs(llrs[information..], gain, _sent.AsSpan(full));
        Cells.WriteFrame<T>(_sent, _map.Origins, Block(block).Prior[frame..], Frames);
        if (frame == Frames - 1)
        {
            Open(block);
        }
    }

    public override void Read(int block, int frame, Span<float> llrs)
    {
        Cells.ReadFrame<T>(Block(block).Posterior[frame..], _map.Information(block), _sent, Frames);
        _beliefs.ToLlrs(_sent, llrs);
    }

    public override void Visit(int block)
    {
        SoftBlock<T> state = Block(block);
        if (Layout.LinkCount == 0)
        {
            // No news will come, so the limit of one visit is the limit of the block.
            Iterate(state);
            state.NeedsVisit = false;
            return;
        }

        Listen(block);
        state.NeedsVisit = !Iterate(state);
        Tell(block);
    }

    private SoftBlock<T> Block(int block) => _blocks[block % _blocks.Length];

    private Span<T> Post(int block) => _posts[block % _posts.Length];

    private void Open(int block)
    {
        SoftBlock<T> state = Block(block);
        state.Reset(_beliefs.Unknown);
        _loaded = block + 1;
        if (block == 0)
        {
            Array.Clear(_iterations);
        }

        foreach (int position in Layout.LeadingZeros(block))
        {
            state.Prior.Slice(_map.Cell(position) * Frames, Frames).Fill(_beliefs.CertainZero);
        }

        if (Layout.LinkCount > 0)
        {
            Cells.Gather<T>(state.Prior, _map.Links, state.LinkChannel, Frames);
            state.LinkChannel.CopyTo(Post(block));
        }
    }

    /// <returns>Whether the block stopped early.</returns>
    private bool Iterate(SoftBlock<T> state)
    {
        SoftEffort effort = Effort;
        _doubt.AsSpan().Fill(1);
        for (int iteration = 0; iteration < effort.Iterations; iteration++)
        {
            CancellationToken.ThrowIfCancellationRequested();
            for (int frame = 0; frame < Frames; frame++)
            {
                _iterations[frame] += Math.Sign(_doubt[frame]);
            }

            bool crossed = _turbo.Iterate(state, isLast: Layout.LinkCount == 0 && iteration == effort.Iterations - 1);
            if (!_earlyStop)
            {
                continue;
            }

            _turbo.Conclude(state);
            _beliefs.MeasureDoubt(state.Posterior, _doubt);
            state.Progress.Record(_doubt, effort.Tolerance);

            // Among erasures, what is known can cross segment after segment before it resolves a bit.
            bool stalled = state.Progress.Idle >= effort.Patience + (ErasuresOnly && crossed ? _map.Shape.Segments : 0);
            bool settled = !_doubt.AsSpan().ContainsAnyExcept(0);
            if (stalled || (settled && !(ErasuresOnly && Layout.LinksParity)))
            {
                return true;
            }
        }

        _turbo.Conclude(state);
        return false;
    }

    private void Listen(int block)
    {
        SoftBlock<T> state = Block(block);
        Span<T> heard = _linked;
        int share = Layout.LinksPerNeighbour * Frames, targets = Layout.LinkCount * Frames;
        heard.Fill(_beliefs.Unknown);
        for (int distance = 1, at = 0; distance <= Layout.Memory; distance++, at += share)
        {
            if (block + distance < _loaded)
            {
                Post(block + distance).Slice(targets + at, share).CopyTo(heard[at..]);
            }

            if (block >= distance)
            {
                Post(block - distance).Slice(at, share).CopyTo(heard[(targets + at)..]);
            }
        }

        _beliefs.Join(state.LinkChannel, heard, heard);
        Cells.Scatter<T>(heard, _map.Links, state.Prior, Frames);
    }

    private void Tell(int block)
    {
        SoftBlock<T> state = Block(block);
        Cells.Gather(_turbo.Extrinsics(state), _map.Links, _linked, Frames);
        _linked.AsSpan(_map.Links.Length * Frames).Fill(_beliefs.CertainZero);

        // The block's own iterations have compounded max-log's overconfidence, so these are scaled twice.
        _beliefs.PassOn(_linked);
        _beliefs.JoinExtrinsic(state.LinkChannel, _linked, Post(block));
        _beliefs.MeasureDoubt(Post(block), _doubt);
        state.LinkProgress.Record(_doubt, Effort.Tolerance);
        if (state.LinkProgress.Idle == 0)
        {
            WakeNeighbours(block);
        }
    }

    private void WakeNeighbours(int block)
    {
        int first = Math.Max(Math.Max(0, _loaded - _blocks.Length), block - Layout.Memory);
        for (int other = first; other <= Math.Min(_loaded - 1, block + Layout.Memory); other++)
        {
            if (other != block)
            {
                Block(other).Wake(withFullPatience: ErasuresOnly);
            }
        }
    }
}
