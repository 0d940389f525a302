using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>
/// Simulates erasure patterns one frame at a time, with the real decoder's chain on the zero word. For coupled codes
/// and long blocks, whose frames differ too much in their work to share a vector.
/// </summary>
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
        BytesPerWorker = ErasureChain.RequireBytes(code.Layout, _window, hasValues: false) + (128L * code.BlockLength);
    }

    public override int BatchSize => Math.Max(1, BlocksPerDraw / Code.ChainLength);

    // A frame that is stuck at one ε carries on at the next lower one, which only adds known bits.
    public override bool SharesWorkBetweenPoints => ErasureChain.RunsToTheEnd(_options) && _window == Code.ChainLength;

    public override long BytesPerWorker { get; }

    public override IFrameWorker CreateWorker() => new Worker(this);

    internal sealed class Worker : IFrameWorker
    {
        private readonly FoldedErasureEngine _engine;
        private readonly Folding _folding;
        private readonly ErasureChain _chain;
        private readonly Schedule _schedule;
        private readonly BitRows _unsent, _zeros, _information, _erased;

        public Worker(FoldedErasureEngine engine)
        {
            Layout layout = engine.Code.Layout;
            _engine = engine;
            _folding = new Folding(layout);
            _chain = new ErasureChain(_folding, engine._window, engine._options, hasValues: false);
            _schedule = new Schedule(
                _chain, layout.ChainLength, engine._window, engine._options.Rounds ?? int.MaxValue, layout.Memory);
            _unsent = new BitRows(Folding.Planes * _folding.Rows);
            _zeros = new BitRows(_unsent.Count);
            _erased = new BitRows(_unsent.Count);
            _information = new BitRows(_folding.Rows);
            DrawMasks();
        }

        public Folding Folding => _folding;

        public void Run(
            long batch, ReadOnlySpan<double> points, Span<FrameOutcome> outcomes, CancellationToken cancellationToken)
        {
            if (_engine.CodeFor(batch).Layout is var layout && layout != _folding.Layout)
            {
                _folding.Adopt(layout);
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
                    if (last is not { BitErrors: 0 })
                    {
                        bool afresh = last is null || !_engine.SharesWorkBetweenPoints;
                        last = Decode(points[point], seed, afresh, cancellationToken);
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
            Layout layout = _folding.Layout;
            Span<Row> erased = _erased.All, unsent = _unsent.All, zeros = _zeros.All;

            // Of the lower inputs only the tail is sent, which lies in the last rows.
            int skipped = Math.Max(0, _folding.Rows - RscCode.MaxMemory);
            int lowerInputs = Folding.LowerInputs * _folding.Rows;
            ErasureSampler.Fill(erased[..^skipped], epsilon, Rng.Derive(frameSeed, block));
            erased[lowerInputs..^skipped].CopyTo(erased[(lowerInputs + skipped)..]);
            for (int row = 0; row < erased.Length; row++)
            {
                erased[row] = Vector256.AndNot(erased[row] | unsent[row], zeros[row]);
            }

            Clear(erased, layout.LeadingZeros(block));
            Clear(erased, layout.Information(0)[layout.Information(block).Length..]);
            return erased;
        }

        private FrameOutcome Decode(double epsilon, long seed, bool afresh, CancellationToken cancellationToken)
        {
            FrameOutcome outcome = default;
            _schedule.Reset();
            for (int block = 0; block < _folding.Layout.ChainLength; block++)
            {
                if (afresh)
                {
                    _chain.Open(block);
                }

                _chain.Receive(block, 0, Erasures(block, epsilon, seed));
                _schedule.Admit(cancellationToken);
                outcome = CountReleased(outcome);
            }

            return outcome;
        }

        private FrameOutcome CountReleased(FrameOutcome sum)
        {
            while (_schedule.TryRelease(out int block))
            {
                Span<ulong> lost = BitRows.Words(_erased.Slice(0, _folding.Rows));
                Span<ulong> erased = BitRows.Words(_chain.Inputs(block, 0));
                TensorPrimitives.BitwiseAnd(erased, BitRows.Words(_information.All), lost);
                long bits = TensorPrimitives.PopCount<ulong>(lost);
                sum = new FrameOutcome(sum.BitErrors + bits, sum.BlockErrors + (bits > 0 ? 1 : 0));
            }

            return sum;
        }

        private void DrawMasks()
        {
            Layout layout = _folding.Layout;
            _unsent.All.Fill(Row.AllBitsSet);
            Clear(_unsent.All, layout.Information(0));
            Clear(_unsent.All, layout.SentChecks);
            _information.All.Clear();
            Set(_information.All, layout.Information(0));
            _folding.Spare.All.CopyTo(_zeros.All);
            Set(_zeros.All, layout.TrailingZeros(0));
        }

        private void Set(Span<Row> rows, ReadOnlySpan<int> positions)
        {
            foreach (int position in positions)
            {
                BitRows.Set(rows, _folding.Cell(position));
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void Clear(Span<Row> rows, ReadOnlySpan<int> positions)
        {
            foreach (int position in positions)
            {
                BitRows.Clear(rows, _folding.Cell(position));
            }
        }
    }
}
