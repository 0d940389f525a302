using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// The layered decoder: the blocks in a window, for the frames that share its lanes. It takes true LLRs. Not
/// thread-safe.
/// </summary>
internal abstract class SoftChain(StopPolicy policy) : IChain
{
    public StopPolicy Policy => policy;

    public bool FollowsWave => policy.FollowsWave;

    /// <summary>Checked at every iteration.</summary>
    public CancellationToken CancellationToken { get; set; }

    /// <summary>If set, is asked after each iteration whether a block, as it can then be read, will do.</summary>
    public Func<int, bool>? Accepts { get; set; }

    /// <param name="code">The code.</param>
    /// <param name="options">The schedule.</param>
    /// <param name="arithmetic">The number system.</param>
    /// <param name="frames">1, 2, 4, 8 or 16.</param>
    /// <param name="width">The widest register to use.</param>
    /// <param name="decodesParities">Whether the parity bits are to be read too, which takes longer.</param>
    public static SoftChain Create(
        CoupledCode code,
        DecoderOptions options,
        Arithmetic arithmetic,
        int frames,
        SimdWidth width = SimdWidth.Best,
        bool decodesParities = false)
    {
        RequireAffordable(code, options, arithmetic, frames);
        var lanes = SoftLanes.For(code.Graph, frames, arithmetic);
        SoftChain In<T>(KernelFactory<T> kernels)
            where T : unmanaged, IBinaryInteger<T> => new SoftChain<T>(
                code.Layout, options, options.WindowFor(code), lanes, arithmetic, kernels, decodesParities);
        return arithmetic == Arithmetic.Map
            ? In(LayeredKernels.Map(width))
            : In(LayeredKernels.MaxLog(width, lanes.Lanes, arithmetic == Arithmetic.CorrectedMaxLog));
    }

    /// <summary>Roughly the bytes that a decoder allocates. It throws if they are over the limit.</summary>
    public static long RequireAffordable(CoupledCode code, DecoderOptions options, Arithmetic arithmetic, int frames)
    {
        const long BytesPerBlockObject = 200, TableBytesPerStep = 40;
        var lanes = new SoftLanes(SoftRows.Lanes / frames, frames);
        int window = options.WindowFor(code), size = arithmetic == Arithmetic.Map ? sizeof(int) : sizeof(short);
        long totals = 0, states = 0, scratch = 0;
        foreach (Trellis trellis in code.Graph.Shape.Trellises)
        {
            long steps = (long)(lanes.Rows(trellis) + trellis.TailSteps) * lanes.Lanes;
            totals += steps + ((long)code.Graph.Shape.Information * frames / code.Graph.Shape.Trellises.Length);
            states += (steps * (code.Graph.SharesParities ? 2 : 1)) + (3 * trellis.Code.StateCount * lanes.Lanes);
            scratch += steps * (((trellis.Code.StateCount + 3) * size) + TableBytesPerStep);
        }

        // Offsets within one array are 32-bit integers. Counting every value as four bytes here keeps an array below
        // 2^31 values, even if they have 16 bits.
        long held = BlockRing.Capacity(code.Layout, window);
        DecoderMemory.Check(sizeof(int) * Math.Max(held * totals, window * states), window);
        return DecoderMemory.Check(
            (size * ((held * totals) + (window * states))) + (window * BytesPerBlockObject) + scratch, window);
    }

    public bool NeedsVisit(int block) => policy.NeedsVisit(block);

    public abstract bool IsFinished(int block);

    public abstract void Visit(int block);

    /// <summary>Takes another draw of the same code.</summary>
    public abstract void Adopt(Layout layout);

    /// <summary>Takes a block of one frame. Blocks come in order from 0, and within a block so do the frames.</summary>
    public abstract void Load(int block, int frame, ReadOnlySpan<float> llrs, float gain);

    /// <summary>
    /// The a-posteriori LLRs of a block's information, and of its sent parity bits if there is room. They are still
    /// multiplied by the gain. Frames come in order.
    /// </summary>
    public abstract void Read(int block, int frame, Span<float> llrs);

    /// <summary>The turbo iterations that a frame's blocks have needed since block 0 was loaded.</summary>
    public abstract long Iterations(int frame);
}

/// <summary>The chain in 32-bit or 16-bit LLRs.</summary>
internal sealed unsafe class SoftChain<T> : SoftChain
    where T : unmanaged, IBinaryInteger<T>
{
    // Extrinsics are damped because they come back in later passes. Those of the last three hardly do, so they count
    // in full.
    private const int FinalPasses = 3;

    private readonly SoftLanes _lanes;
    private readonly Arithmetic _arithmetic;
    private readonly SoftTuning _tuning;
    private readonly KernelFactory<T> _kernels;
    private readonly int _window;
    private readonly bool _decodesParities;
    private readonly T[] _sent, _ofOneFrame;
    private readonly long[] _byLane, _iterations;
    private readonly double[] _uncertainty;
    private readonly Func<int, bool> _isSure;
    private readonly BlockRing<T> _totals;
    private Layout _layout;
    private TotalsMap _map;
    private LlrFormat _format;
    private LayeredTrellis<T>[] _trellises;
    private ArraySegment<T> _states, _scratch;
    private int _stateLength;

    public SoftChain(
        Layout layout,
        DecoderOptions options,
        int window,
        SoftLanes lanes,
        Arithmetic arithmetic,
        KernelFactory<T> kernels,
        bool decodesParities = false)
        : base(new StopPolicy(layout, lanes.Frames, options, window))
    {
        (_lanes, _arithmetic, _tuning, _kernels) = (lanes, arithmetic, options.Tuning, kernels);
        (_window, _decodesParities) = (window, decodesParities);
        _totals = new BlockRing<T>(layout, window);
        _sent = new T[Frames * layout.SentLength(0)];
        _ofOneFrame = Frames == 1 ? _sent : new T[layout.SentLength(0)];
        (_byLane, _uncertainty, _iterations) = (new long[lanes.Lanes], new double[Frames], new long[Frames]);
        _isSure = IsSure;
        Plan(layout);
    }

    private int Frames => _lanes.Frames;

    public override long Iterations(int frame) => _iterations[frame];

    public override void Adopt(Layout layout) => Plan(layout);

    public override void Load(int block, int frame, ReadOnlySpan<float> llrs, float gain)
    {
        int information = _layout.InformationLength(block);
        _format.Quantize(llrs[..information], gain, _format.Most, _ofOneFrame.AsSpan());
        _format.Quantize(llrs[information..], gain, _format.Clip, _ofOneFrame.AsSpan(information));
        Cells.WriteFrame<T>(_ofOneFrame.AsSpan(0, Frames == 1 ? 0 : llrs.Length), _sent, frame, Frames);
        if (frame < Frames - 1)
        {
            return;
        }

        T zero = T.CreateTruncating(_format.KnownZero);
        Span<T> totals = _totals.Open(block, beforeStart: zero);
        Cells.Fill(totals, _map.Zeros, zero, Frames);
        Cells.Fill(totals, _map.Information[information..], zero, Frames);
        Cells.Scatter<T>(_sent, _map.Information[..information], totals, Frames);
        Cells.Scatter<T>(_sent.AsSpan(information * Frames), _map.SentParities, totals, Frames);
        T* state = State(block);
        foreach (LayeredTrellis<T> trellis in _trellises)
        {
            trellis.Open(_totals.Pointer(block), state, SoftRows.Pointer(_scratch));
            state += trellis.StateLength;
        }

        _iterations.AsSpan(0, block == 0 ? Frames : 0).Clear();
        Policy.Open(block);
    }

    public override void Read(int block, int frame, Span<float> llrs)
    {
        if (frame == 0)
        {
            int information = _layout.InformationLength(block);
            ReadOnlySpan<int> parities = _map.SentParities.AsSpan(0, llrs.Length - information);
            Cells.Gather<T>(_totals[block], _map.Information[..information], _sent, Frames);
            Cells.Gather<T>(_totals[block], parities, _sent.AsSpan(information * Frames), Frames);
        }

        Cells.ReadFrame<T>(_sent, _ofOneFrame.AsSpan(0, Frames == 1 ? 0 : llrs.Length), frame, Frames);
        _format.Restore<T>(_ofOneFrame, llrs);
    }

    public override bool IsFinished(int block) => Policy.IsFinished(block, _isSure);

    public override void Visit(int block)
    {
        _uncertainty.AsSpan().Fill(1);
        bool endsEarly = false;
        for (int left = Policy.Iterations; left > 0 && !endsEarly; left--)
        {
            CancellationToken.ThrowIfCancellationRequested();
            for (int frame = 0; frame < Frames; frame++)
            {
                _iterations[frame] += _uncertainty[frame] > 0 || !Policy.StopsEarly ? 1 : 0;
            }

            bool crossed = Iterate(block, iterationsLeft: left - 1);
            endsEarly = Policy.EndsVisit(block, _uncertainty, crossed ? _lanes.Segments : 0);
            endsEarly |= Accepts?.Invoke(block) == true;
        }

        Policy.Leave(block, endsEarly);
    }

    /// <summary>Whether all information bits of a block are sure, in every frame.</summary>
    private bool IsSure(int block)
    {
        (int first, int cells) = _map.Inputs.GetOffsetAndLength(_map.Cells);
        return _format.AreSure<T>(_totals[block].Slice(first * Frames, cells * Frames));
    }

    [MemberNotNull(nameof(_layout), nameof(_map), nameof(_format), nameof(_trellises))]
    private void Plan(Layout layout)
    {
        CodeGraph graph = layout.Graph;
        (_layout, _map) = (layout, new TotalsMap(graph, _lanes, _decodesParities));
        LlrFormat format = _format = LlrFormat.For(_arithmetic, graph, _map, _tuning);
        Policy.WaitsForReaders = !_map.HasHighFloor && Array.Exists(_map.Trellises, cells => cells.RepeatsBits);
        _trellises = Array.ConvertAll(
            _map.Trellises,
            cells => new LayeredTrellis<T>(cells, _lanes, _lanes.Overlap(graph, cells.Trellis), format, _kernels));
        _stateLength = _trellises.Sum(trellis => trellis.StateLength);
        _totals.Resize(_map.Cells * Frames);
        SoftRows.Reserve(ref _states, _window * _stateLength);
        SoftRows.Reserve(ref _scratch, _trellises.Max(trellis => trellis.ScratchLength));
    }

    private T* State(int block) => SoftRows.Pointer(_states) + ((long)(block % _window) * _stateLength);

    /// <summary>Passes over each trellis in turn, and notes the uncertainty that is left.</summary>
    /// <returns>Whether anything has crossed from one segment to the next that has not been used yet.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Iterate(int block, int iterationsLeft)
    {
        // If the last trellis reads all inputs, its pass alone measures the uncertainty, from the newest totals. Among
        // erasures every pass counts, since each must also report whether it has found parities.
        bool lastTellsAll = _map.LastReadsAll && !Policy.ErasuresOnly;
        bool isCoupled = _layout.Graph.IsCoupled, crossed = false;
        T* totals = _totals.Pointer(block), state = State(block);
        long passesLeft = (iterationsLeft + 1L) * _trellises.Length;
        Array.Clear(_byLane);
        fixed (long* byLane = _byLane)
        {
            foreach (LayeredTrellis<T> trellis in _trellises)
            {
                PassKind kind = Policy.ErasuresOnly ? PassKind.Erasures
                    : !isCoupled && passesLeft-- <= FinalPasses ? PassKind.Final
                    : PassKind.Damped;
                _byLane.AsSpan(0, lastTellsAll ? _byLane.Length : 0).Clear();
                crossed |= trellis.Pass(totals, state, SoftRows.Pointer(_scratch), kind, byLane);
                state += trellis.StateLength;

                // An uncoupled block may end in the middle of an iteration.
                if (!isCoupled && Policy.StopsEarly && !_byLane.AsSpan().ContainsAnyExcept(0) && IsSure(block))
                {
                    break;
                }
            }
        }

        Array.Clear(_uncertainty);
        for (int lane = 0; lane < _byLane.Length; lane++)
        {
            _uncertainty[lane & (Frames - 1)] += _byLane[lane];
        }

        int steps = _layout.Graph.Shape.MaxSteps * (lastTellsAll ? 1 : _trellises.Length);
        TensorPrimitives.Multiply(_uncertainty, 1.0 / _format.Sure / steps, _uncertainty);

        return crossed;
    }
}
