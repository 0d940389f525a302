using System.Collections.Concurrent;

namespace TurboCoupling;

/// <summary>
/// Runs soft decoders over all frames of a <see cref="ByteEvidence"/>, on all cores, and keeps them between stripes.
/// </summary>
internal sealed class LaneDecoder(CancellationToken cancellationToken)
{
    // The work that each bit received can order up in one run, in trellis steps times states. It lets the default code
    // take about 200 iterations a block.
    private const double WorkPerBit = 600;

    // The priors of a verdict settle nearly every bit at once.
    private const double WorkPerBitWithPriors = 150;

    // An iteration on a tiny block costs about as much as one on so many steps.
    private const int OverheadSteps = 64;

    // More would leave the cache, and fewer make interleaving dearer.
    private const int LanesPerDecoder = 4;
    private const long MaxBytesHeld = 160 << 20;

    private readonly ConcurrentStack<BoundedSoftDecoder> _idle = new();
    private Layout? _layout;

    /// <summary>What the last run found.</summary>
    public Posteriors Posteriors { get; } = new();

    /// <summary>Decodes the evidence, with the priors of a verdict on the run before if there is one.</summary>
    public void Decode(StripeCode code, ByteEvidence evidence, OuterVerdict? verdict)
    {
        if (_layout != code.Layout)
        {
            _layout = code.Layout;
            _idle.Clear();
        }

        Posteriors.Resize(code.PaddedSymbols);
        BlockShape block = code.Layout.Graph.Shape;
        double workPerIteration = (double)block.MaxStates * (block.MaxSteps + OverheadSteps);
        double work = (verdict is null ? WorkPerBit : WorkPerBitWithPriors) * evidence.SymbolCount;
        long iterations = (long)Math.Ceiling(work / code.Frames / workPerIteration);
        int lanes = BoundedSoftDecoder.Bytes(code.Code, LanesPerDecoder) <= MaxBytesHeld ? LanesPerDecoder : 1;
        long affordable = MaxBytesHeld / BoundedSoftDecoder.Bytes(code.Code, lanes);
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = (int)Math.Clamp(affordable, 1, Environment.ProcessorCount),
            CancellationToken = cancellationToken,
        };
        int groups = ByteEvidence.Lanes / lanes;
        Parallel.For(0, code.Frames * groups, options, task =>
        {
            BoundedSoftDecoder decoder = _idle.TryPop(out BoundedSoftDecoder? idle) ? idle : new(code.Code, lanes);
            var group = new Group(code, evidence, verdict, Posteriors, task / groups, task % groups * lanes, lanes);
            decoder.Decode(group, iterations, cancellationToken);
            _idle.Push(decoder);
        });
    }

    /// <summary>Some lanes of one frame of symbols, each of which is a frame to the decoder.</summary>
    private sealed class Group(
        StripeCode code,
        ByteEvidence evidence,
        OuterVerdict? verdict,
        Posteriors posteriors,
        int symbolFrame,
        int firstLane,
        int lanes) : ILaneFrames
    {
        public void Receive(int block, Span<float> llrs)
        {
            evidence.Read(symbolFrame, block, firstLane, lanes, llrs);
            for (int lane = 0; verdict is not null && lane < lanes; lane++)
            {
                Span<float> information = llrs.Slice(lane * llrs.Length / lanes, code.Layout.InformationLength(block));
                verdict.AddPriors(firstLane + lane, code.MessageStart(symbolFrame, block), information);
            }
        }

        public void Decoded(int block, int frame, ReadOnlySpan<float> llrs) =>
            posteriors.Store(firstLane + frame, code.MessageStart(symbolFrame, block), llrs);
    }
}
