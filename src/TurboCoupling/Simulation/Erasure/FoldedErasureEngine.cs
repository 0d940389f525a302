using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>
/// Simulates erasure patterns one frame at a time, with each trellis folded into segments that fill the lanes. It is
/// for coupled codes and long blocks, whose frames differ too much in their work to share a vector.
/// </summary>
/// <remarks>
/// The code is linear, so what stays erased does not depend on the data. The real decoder therefore runs on the
/// all-zero codeword, and keeps no values.
/// </remarks>
internal sealed class FoldedErasureEngine : FrameEngine
{
    // Drawing a code costs about as much as decoding a few blocks, so short chains share one.
    private const int BlocksPerDraw = 32;

    private readonly DecoderOptions _options;
    private readonly int _window;

    public FoldedErasureEngine(CoupledCode code, DecoderOptions options, bool fixedCode)
        : base(code, fixedCode)
    {
        _options = options;
        _window = options.WindowFor(code);
        BytesPerWorker = ErasureChain.RequireBytes(code.Layout, frames: 1, _window, hasValues: false)
            + (128L * code.BlockLength);
    }

    public override int BatchSize => Math.Max(1, BlocksPerDraw / Code.ChainLength);

    // The erasures at a lower ε are a subset of those at a higher one. So a frame that is stuck at one point can carry
    // on at the next with the bits that it has found, provided that the decoder runs until nothing changes.
    public override bool SharesWorkBetweenPoints => ErasureChain.RunsToTheEnd(_options) && _window == Code.BlockCount;

    public override long BytesPerWorker { get; }

    public override IFrameWorker CreateWorker() => new Worker(this);

    internal sealed class Worker : IFrameWorker, IFrameBlocks
    {
        private readonly FoldedErasureEngine _engine;
        private readonly ErasureChain _chain;
        private readonly Schedule _schedule;
        private BitRows _unsent, _zeros, _information, _erased;

        // The frame under way.
        private (double Epsilon, long Seed, bool Afresh) _frame;
        private FrameOutcome _outcome;

        public Worker(FoldedErasureEngine engine)
        {
            Layout layout = engine.Code.Layout;
            _engine = engine;
            _chain = new ErasureChain(layout, frames: 1, engine._window, engine._options, hasValues: false);
            _schedule = new Schedule(_chain, layout, engine._window, engine._options.Rounds ?? int.MaxValue);
            DrawMasks();
        }

        public CellMap Map => _chain.Map;

        /// <inheritdoc cref="ErasureTurboDecoder.Passes"/>
        public long Passes => _chain.Passes;

        public void Run(
            long batch, ReadOnlySpan<double> points, Span<FrameOutcome> outcomes, CancellationToken cancellationToken)
        {
            if (_engine.CodeFor(batch).Layout is var layout && layout != Map.Layout)
            {
                _chain.Adopt(layout);
                DrawMasks();
            }

            int[] worstFirst = [.. Enumerable.Range(0, points.Length)];
            points.ToArray().AsSpan().Sort(worstFirst.AsSpan(), (a, b) => b.CompareTo(a));
            for (int frame = 0; frame < _engine.BatchSize; frame++)
            {
                long seed = FrameSeed(batch, frame);
                FrameOutcome? last = null;
                foreach (int point in worstFirst)
                {
                    // A frame that has been decoded at one point is decoded at all better ones.
                    if (last is not { BitErrors: 0 })
                    {
                        _frame = (points[point], seed, Afresh: last is null || !_engine.SharesWorkBetweenPoints);
                        _outcome = default;
                        _schedule.Run(this, cancellationToken);
                        last = _outcome;
                    }

                    outcomes[(point * _engine.BatchSize) + frame] = last.Value;
                }
            }
        }

        public long FrameSeed(long batch, int frame) => Rng.Derive(_engine.SeedFor(batch, RandomStream.Channel), frame);

        /// <summary>The cells of a block that are neither received nor known to be zero.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public Span<Row> Erasures(int block, double epsilon, long frameSeed)
        {
            Span<Row> unsent = _unsent.All, zeros = _zeros.All, erased = _erased.Slice(0, unsent.Length);
            Sample(epsilon, Rng.Derive(frameSeed, block));
            for (int row = 0; row < erased.Length; row++)
            {
                erased[row] = Vector256.AndNot(erased[row] | unsent[row], zeros[row]);
            }

            Set(erased, Map.LeadingZeros(block), false);
            Set(erased, Map.TrailingZeros(block), false);
            return erased;
        }

        public void Load(int block)
        {
            if (_frame.Afresh)
            {
                _chain.Open(block);
            }

            _chain.Receive(block, 0, Erasures(block, _frame.Epsilon, _frame.Seed));
        }

        public void Read(int block)
        {
            Span<ulong> information = BitRows.Words(_information.All);
            Span<ulong> lost = BitRows.Words(_erased.All)[..information.Length];
            TensorPrimitives.BitwiseAnd(BitRows.Words(_chain.Possible(block, 0))[..lost.Length], information, lost);
            long bits = TensorPrimitives.PopCount<ulong>(lost);
            _outcome = new FrameOutcome(_outcome.BitErrors + bits, _outcome.BlockErrors + (bits > 0 ? 1 : 0));
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static void Set(Span<Row> rows, ReadOnlySpan<int> cells, bool value)
        {
            foreach (int cell in cells)
            {
                BitRows.Set(rows, cell, lanes: 1, value);
            }
        }

        private void Sample(double epsilon, long seed)
        {
            if (!Map.IsPaired)
            {
                ErasureSampler.Fill(_erased.Slice(0, _unsent.Count), epsilon, seed);
                return;
            }

            // Of the lower inputs only the tail is sent, which lies in the last rows. Saved runs fix the order of the
            // sample: upper inputs, both parities, those rows.
            int rows = Map.Shape.Rows, tail = Math.Min(rows, RscCode.MaxMemory);
            Span<Row> erased = _erased.All, sample = erased.Slice(rows, (3 * rows) + tail);
            ErasureSampler.Fill(sample, epsilon, seed);
            sample[..rows].CopyTo(erased);
            sample[^tail..].CopyTo(erased[((2 * rows) - tail)..]);
        }

        private void DrawMasks()
        {
            BitRows.Resize(ref _unsent, _chain.LayerRows);
            BitRows.Resize(ref _zeros, _chain.LayerRows);
            BitRows.Resize(ref _erased, _chain.LayerRows + RscCode.MaxMemory);
            BitRows.Resize(ref _information, (Map.IsPaired ? 1 : Map.FirstParityPlane) * Map.Shape.Rows);
            ReadOnlySpan<int> information = Map.Homes[..Map.Graph.Shape.Information];
            _information.All.Clear();
            Set(_information.All, information, true);
            _unsent.All.Fill(Row.AllBitsSet);
            TensorPrimitives.OnesComplement(BitRows.Words(_information.All), BitRows.Words(_unsent.All));
            Set(_unsent.All, Map.SentParities(), false);
            _zeros.All.Clear();
            Set(_zeros.All, Map.Zeros, true);
        }
    }
}
