using System.Diagnostics.CodeAnalysis;

namespace TurboCoupling;

/// <summary>The blocks in the window of a soft decoder, for the frames that share its lanes. Not thread-safe.</summary>
internal abstract class SoftChain(StopPolicy policy) : IChain
{
    public StopPolicy Policy => policy;

    /// <summary>Checked at every iteration.</summary>
    public CancellationToken CancellationToken { get; set; }

    /// <summary>If set, is asked after each iteration whether a block, as it can then be read, will do.</summary>
    public Func<int, bool>? Accepts { get; set; }

    public bool NeedsVisit(int block) => policy.NeedsVisit(block);

    public bool IsFinished(int block) => policy.IsFinished(block);

    public abstract void Visit(int block);

    /// <summary>Takes another draw of the same code.</summary>
    public abstract void Adopt(Layout layout);

    /// <summary>Takes a block of one frame. Blocks come in order from 0, and within a block so do the frames.</summary>
    public abstract void Load(int block, int frame, ReadOnlySpan<float> llrs, float gain);

    /// <summary>The a-posteriori LLRs of a block's information, still multiplied by the gain.</summary>
    public abstract void Read(int block, int frame, Span<float> llrs);

    /// <summary>The turbo iterations that a frame's blocks have needed since block 0 was loaded.</summary>
    public abstract long Iterations(int frame);
}

/// <summary>The chain in one arithmetic. A visit is: listen to the neighbours, iterate, post.</summary>
internal sealed class SoftChain<T> : SoftChain
    where T : unmanaged, IEquatable<T>
{
    private readonly Beliefs<T> _beliefs;
    private readonly CellMap _map;
    private readonly LinkExchange<T>? _links;
    private readonly SoftBlock<T>[] _blocks;
    private readonly T[] _sent, _ofOneFrame;
    private readonly long[] _uncertainty, _iterations;
    private SoftTurboDecoder<T> _turbo;
    private int[] _sentChecks;

    public SoftChain(Beliefs<T> beliefs, CellMap map, DecoderOptions options, int window)
        : base(new StopPolicy(map.Layout, map.Shape, options, window))
    {
        (_beliefs, _map, _sentChecks) = (beliefs, map, map.SentChecks());
        _links = map.Graph.IsCoupled ? new LinkExchange<T>(beliefs, map, window) : null;
        _blocks = new SoftBlock<T>[window];
        _sent = new T[Frames * map.Layout.SentLength(0)];
        _ofOneFrame = Frames == 1 ? _sent : new T[map.Layout.SentLength(0)];
        (_uncertainty, _iterations) = (new long[Frames], new long[Frames]);
        CreateDecoder();
    }

    private int Frames => _map.Shape.Frames;

    public override long Iterations(int frame) => _iterations[frame];

    public override void Adopt(Layout layout)
    {
        _map.Adopt(layout);
        _sentChecks = _map.SentChecks();
        _links?.FollowMap();
        if (!_turbo.TryFollowMap())
        {
            CreateDecoder();
        }
    }

    public override void Load(int block, int frame, ReadOnlySpan<float> llrs, float gain)
    {
        _beliefs.FromLlrs(llrs, gain, _ofOneFrame);
        Cells.WriteFrame<T>(_ofOneFrame.AsSpan(0, Frames == 1 ? 0 : llrs.Length), _sent.AsSpan(frame), Frames);
        if (frame < Frames - 1)
        {
            return;
        }

        SoftBlock<T> state = Block(block);
        state.Reset(_beliefs.Unknown);
        Cells.Fill(state.Prior, _map.Zeros, _beliefs.CertainZero, Frames);
        Cells.Fill(state.Prior, _map.LeadingZeros(block), _beliefs.CertainZero, Frames);
        Cells.Fill(state.Prior, _map.TrailingZeros(block), _beliefs.CertainZero, Frames);
        ReadOnlySpan<int> information = _map.Information(block);
        Cells.Scatter<T>(_sent, information, state.Prior, Frames);
        Cells.Scatter<T>(_sent.AsSpan(information.Length * Frames), _sentChecks, state.Prior, Frames);
        _iterations.AsSpan(0, block == 0 ? Frames : 0).Clear();
        _links?.Open(block, state.Prior);
        Policy.Open(block);
    }

    public override void Read(int block, int frame, Span<float> llrs)
    {
        Cells.ReadFrame<T>(Block(block).Posterior[frame..], _turbo.InformationCells[..llrs.Length], _sent, Frames);
        _beliefs.ToLlrs(_sent, llrs);
    }

    public override void Visit(int block)
    {
        SoftBlock<T> state = Block(block);
        _links?.Listen(block, state.Prior);
        _turbo.Begin(state);
        Policy.Leave(block, early: Iterate(block, state));
        if (_links is not null)
        {
            _beliefs.MeasureUncertainty(_links.Post(block, _turbo.Findings(state)), _uncertainty);
            Policy.Posted(block, _uncertainty);
        }
    }

    private SoftBlock<T> Block(int block) => _blocks[block % _blocks.Length];

    [MemberNotNull(nameof(_turbo))]
    private void CreateDecoder()
    {
        _turbo = SoftTurboDecoder<T>.For(_beliefs, _map);
        for (int slot = 0; slot < _blocks.Length; slot++)
        {
            _blocks[slot] = _turbo.CreateBlock();
        }
    }

    /// <returns>Whether the block stopped early.</returns>
    private bool Iterate(int block, SoftBlock<T> state)
    {
        _uncertainty.AsSpan().Fill(1);
        for (int left = Policy.Iterations; left > 0; left--)
        {
            CancellationToken.ThrowIfCancellationRequested();
            for (int frame = 0; frame < Frames; frame++)
            {
                _iterations[frame] += Math.Sign(_uncertainty[frame]);
            }

            bool crossed = _turbo.Iterate(state, isLast: _links is null && left == 1);
            if (Policy.StopsEarly || Accepts is not null || left == 1)
            {
                _turbo.Conclude(state);
            }

            if (Accepts?.Invoke(block) == true || (Policy.StopsEarly && EndsVisit(block, state, crossed)))
            {
                return true;
            }
        }

        return false;
    }

    private bool EndsVisit(int block, SoftBlock<T> state, bool crossed)
    {
        _beliefs.MeasureUncertainty(state.Posterior, _uncertainty);
        return Policy.EndsVisit(block, _uncertainty, crossed);
    }
}
