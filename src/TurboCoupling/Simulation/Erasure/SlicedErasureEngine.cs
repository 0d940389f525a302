using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// Simulates erasure patterns of a short uncoupled turbo code, 256 frames at once: a cell is a whole row, so the
/// interleaver moves all frames together. In <c>SecondPathBenchmarks</c> one at a time takes four times as long.
/// </summary>
internal sealed class SlicedErasureEngine(CoupledCode code, DecoderOptions options, bool fixedCode)
    : FrameEngine(code, fixedCode)
{
    // Longer blocks leave the cache and spread their iterations wider; folding one frame is then faster.
    private const int MaxBlockLength = 16384;

    private readonly int _maxIterations = options.Iterations ?? int.MaxValue;

    public override int BatchSize => BitRows.Lanes;

    public override long BytesPerWorker => 24L * BitRows.BytesPerRow * Code.BlockLength;

    public static bool Suits(CoupledCode code) =>
        code is { Graph.IsCoupled: false, BlockCount: 1, BlockLength: <= MaxBlockLength }
        && (!code.IsGiven || new CellMap(code.Layout, ShapeOf(code)).IsPaired);

    public override IFrameWorker CreateWorker() => new Worker(this);

    private static LaneShape ShapeOf(CoupledCode code) => LaneShape.For(code.Graph.Shape, BitRows.Lanes, BitRows.Lanes);

    internal sealed class Worker : IFrameWorker
    {
        private readonly SlicedErasureEngine _engine;
        private readonly CellMap _map;
        private readonly ErasureTurboDecoder _turbo;
        private readonly BitRows _block, _sample;

        public Worker(SlicedErasureEngine engine)
        {
            _engine = engine;
            _map = new CellMap(engine.Code.Layout, ShapeOf(engine.Code));
            _turbo = new ErasureTurboDecoder(_map, layers: 1, exactIterations: false);
            _block = new BitRows(_turbo.BlockRows);
            _sample = new BitRows(Math.Max(_map.Shape.Rows, _map.Layout.SentLength(0)));
        }

        /// <summary>
        /// With <see cref="Erasures"/>, this lets a test give the same pattern to the public decoder and compare what
        /// is left. Nothing else uses it.
        /// </summary>
        public CellMap Map => _map;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run(
            long batch, ReadOnlySpan<double> points, Span<FrameOutcome> outcomes, CancellationToken cancellationToken)
        {
            if (_engine.CodeFor(batch).Layout is var layout && layout != _map.Layout)
            {
                _map.Adopt(layout);
            }

            for (int point = 0; point < points.Length; point++)
            {
                Span<Row> block = Erasures(points[point], batch), known = _sample.Slice(0, _map.Shape.Rows);
                for (int row = 0; row < known.Length; row++)
                {
                    known[row] = ~block[row];
                }

                int work = _turbo.AllWork;
                _turbo.SpreadToTwins(block, known, 0);
                _turbo.Iterate(block, ref work, _engine._maxIterations, cancellationToken);
                CountErrors(outcomes.Slice(point * BitRows.Lanes, BitRows.Lanes));
            }
        }

        /// <summary>
        /// A block with, at each home, the frames in which it is neither received nor known to be zero.
        /// </summary>
        public Span<Row> Erasures(double epsilon, long batch)
        {
            BlockShape shape = _map.Graph.Shape;
            Span<Row> block = _block.All, sample = _sample.Slice(0, _map.Layout.SentLength(0));
            ErasureSampler.Fill(sample, epsilon, _engine.SeedFor(batch, RandomStream.Channel));
            _turbo.Reset(block);
            Permute.Fill(block, _map.Zeros, Row.Zero);

            // Saved runs are resumed from these random numbers, so the order in which bits take them must not change.
            // If every bit is sent and none is shortened, it is that of the bits' numbers. Otherwise the information
            // comes first, and then the parities that are sent.
            bool whole = sample.Length == shape.OwnBits && shape.Information == shape.Trellises[0].Length;
            Permute.Scatter(sample, _map.Homes[..(whole ? sample.Length : shape.Information)], block);
            Permute.Scatter(sample[shape.Information..], whole ? [] : _map.SentParities(), block);
            return block;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void CountErrors(Span<FrameOutcome> outcomes)
        {
            // All 256 lanes are counted at once. Row b of the counter holds bit b of every lane's count, and each cell
            // is added to it with a ripple carry.
            Span<Row> counter = stackalloc Row[int.Log2(MaxBlockLength) + 1], block = _block.All;
            foreach (int cell in _map.Information(0))
            {
                Row carry = block[cell];
                for (int bit = 0; carry != Row.Zero; bit++)
                {
                    (counter[bit], carry) = (counter[bit] ^ carry, counter[bit] & carry);
                }
            }

            for (int lane = 0; lane < outcomes.Length; lane++)
            {
                int bits = 0;
                for (int bit = 0; bit < counter.Length; bit++)
                {
                    bits |= BitRows.Get(BitRows.Words(counter), (bit * BitRows.Lanes) + lane) << bit;
                }

                outcomes[lane] = new FrameOutcome(bits, bits > 0 ? 1 : 0);
            }
        }
    }
}
