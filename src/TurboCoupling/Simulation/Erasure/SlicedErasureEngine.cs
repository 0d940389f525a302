using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// Simulates erasure patterns of a short uncoupled turbo code, 256 frames at once: a row holds one position of every
/// frame, so the interleaver moves whole rows.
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
        code is { Layout.LinkCount: 0, ChainLength: 1, BlockLength: <= MaxBlockLength };

    public override IFrameWorker CreateWorker() => new Worker(this);

    internal sealed class Worker : IFrameWorker
    {
        private readonly SlicedErasureEngine _engine;
        private readonly Trellis _upper, _lower;
        private readonly BitRows _word, _news, _scratch, _edges;
        private readonly int[] _inverse;

        public Worker(SlicedErasureEngine engine)
        {
            TurboCode code = engine.Code.Layout.Component;
            int steps = code.MaxSteps, states = code.MaxStates;
            _engine = engine;
            _upper = new Trellis(code.Upper, code.UpperSteps);
            _lower = new Trellis(code.Lower, code.LowerSteps);
            _word = new BitRows(code.WordLength);
            _news = new BitRows(steps);
            _scratch = new BitRows(Math.Max(steps * states, code.WordLength));
            _edges = new BitRows(2 * states);
            _inverse = new int[code.InputLength];
        }

        public void Run(
            long batch, ReadOnlySpan<double> points, Span<FrameOutcome> outcomes, CancellationToken cancellationToken)
        {
            Layout layout = _engine.CodeFor(batch).Layout;
            TurboCode code = layout.Component;
            for (int step = 0; step < _inverse.Length; step++)
            {
                _inverse[code.Permutation[step]] = step;
            }

            for (int point = 0; point < points.Length; point++)
            {
                Load(code, Erasures(layout, points[point], batch));
                for (int iteration = 0; iteration < _engine._maxIterations; iteration++)
                {
                    cancellationToken.ThrowIfCancellationRequested();

                    // Without news the other decoder would repeat itself, unless it has yet to run.
                    if ((!Pass(_upper, _lower, _inverse, code.HasTails) && iteration > 0)
                        || !Pass(_lower, _upper, code.Permutation, code.HasTails))
                    {
                        break;
                    }
                }

                CountErrors(code.InputLength, outcomes.Slice(point * BitRows.Lanes, BitRows.Lanes));
            }
        }

        /// <summary>
        /// For each position of the word, the frames in which it is neither received nor known to be zero.
        /// </summary>
        public Span<Row> Erasures(Layout layout, double epsilon, long batch)
        {
            Span<Row> word = _word.All;
            ReadOnlySpan<int> information = layout.Information(0), checks = layout.SentChecks;
            long seed = _engine.SeedFor(batch, RandomStream.Channel);
            if (information.Length + checks.Length == word.Length)
            {
                ErasureSampler.Fill(word, epsilon, seed);
                return word;
            }

            Span<Row> sent = _scratch.All;
            ErasureSampler.Fill(sent[..(information.Length + checks.Length)], epsilon, seed);
            word[..layout.Component.InputLength].Clear();
            word[layout.Component.InputLength..].Fill(Row.AllBitsSet);
            Permute.Scatter(sent, information, word);
            Permute.Scatter(sent[information.Length..], checks, word);
            return word;
        }

        private void Load(TurboCode code, Span<Row> word)
        {
            int k = code.InputLength;
            word[..k].CopyTo(_upper.Inputs.All);
            Permute.Gather(word[..k], code.Permutation, _lower.Inputs.All);
            _upper.LoadChecks(word.Slice(code.UpperParityStart, k), word[code.UpperTailStart..code.LowerTailStart]);
            _lower.LoadChecks(word.Slice(code.LowerParityStart, k), word[code.LowerTailStart..]);
        }

        // Sweeps one trellis and hands its inputs to the other; true if it found a bit.
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private bool Pass(Trellis trellis, Trellis other, ReadOnlySpan<int> stepInOther, bool terminated)
        {
            int states = _edges.Count / 2;
            Span<Row> forward = _edges.Slice(0, states), backward = _edges.Slice(states, states);
            Span<Row> inputs = trellis.Inputs.All, otherInputs = other.Inputs.All;
            Span<Row> news = _news.Slice(0, stepInOther.Length);
            forward.Clear();
            backward.Fill(terminated ? Row.Zero : Row.AllBitsSet);
            trellis.Bcjr.Sweep(new TrellisRows
            {
                Inputs = inputs,
                Parities = trellis.Parities.All,
                News = _news.All,
                Forward = forward,
                Backward = backward,
                Scratch = _scratch.All,
            });

            Row found = Row.Zero;
            for (int step = 0; step < news.Length; step++)
            {
                found |= news[step];
                otherInputs[stepInOther[step]] = inputs[step];
            }

            return found != Row.Zero;
        }

        private void CountErrors(int inputLength, Span<FrameOutcome> outcomes)
        {
            // Row b of the counter holds bit b of every lane's count.
            Span<Row> counter = stackalloc Row[int.Log2(MaxBlockLength) + 1];
            foreach (Row erased in _upper.Inputs.Slice(0, inputLength))
            {
                Row carry = erased;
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

    private sealed class Trellis(RscCode code, int steps)
    {
        public ErasureBcjr Bcjr { get; } = ErasureBcjr.Create(code, hasValues: false, resolvesParity: false);

        public BitRows Inputs { get; } = new(steps);

        public BitRows Parities { get; } = new(steps);

        public void LoadChecks(Span<Row> parities, Span<Row> tail)
        {
            parities.CopyTo(Parities.All);
            for (int step = 0; step < tail.Length / 2; step++)
            {
                Inputs.All[parities.Length + step] = tail[2 * step];
                Parities.All[parities.Length + step] = tail[(2 * step) + 1];
            }
        }
    }
}
