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

    // Such a window decodes at the same crossover as the whole chain does, in well under half of the iterations.
    private const int WindowPerConstraint = 4;

    private Workers<Receiver>? _receivers;
    private Layout? _layout;
    private int _lanes;

    /// <summary>What the last run found.</summary>
    public Posteriors Posteriors { get; } = new();

    /// <summary>Decodes the evidence, with the priors of a verdict on the run before if there is one.</summary>
    public void Decode(StripeCode code, ByteEvidence evidence, OuterVerdict? verdict)
    {
        if (_receivers is null || _layout != code.Layout)
        {
            (_layout, (_receivers, _lanes)) = (code.Layout, CreateReceivers(code));
        }

        Posteriors.Resize(code.PaddedSymbols);
        BlockShape block = code.Layout.Graph.Shape;
        double workPerIteration = (double)block.MaxStates * (block.MaxSteps + OverheadSteps);
        double work = (verdict is null ? WorkPerBit : WorkPerBitWithPriors) * evidence.SymbolCount;
        long iterations = (long)Math.Ceiling(work / code.Frames / workPerIteration);
        int lanes = _lanes, groups = ByteEvidence.Lanes / lanes;
        void DecodeGroup(Receiver own, int task)
        {
            own.Soft.IterationBudget = iterations;
            own.Soft.Begin();
            own.Soft.Decode(
                new Group(code, evidence, verdict, Posteriors, task / groups, task % groups * lanes, lanes, own.Llrs),
                cancellationToken);
        }

        _receivers.ForEach(code.Frames * groups, DecodeGroup, cancellationToken);
    }

    private static (Workers<Receiver> Receivers, int Lanes) CreateReceivers(StripeCode code)
    {
        DecoderOptions decoding = OptionsFor(code.Layout.Graph);
        long Bytes(int lanes) => SoftReceiver.RequireAffordable(code.Code, decoding, lanes);
        int lanes = Bytes(LanesPerDecoder) <= MaxBytesHeld ? LanesPerDecoder : 1;
        int threads = (int)Math.Clamp(MaxBytesHeld / Bytes(lanes), 1, Environment.ProcessorCount);
        Receiver Create() => new(new(code.Code, decoding, lanes), new float[lanes * code.Layout.SentLength(0)]);
        return (new(threads, Create), lanes);
    }

    private static DecoderOptions OptionsFor(CodeGraph graph) => new()
    {
        Algorithm = SoftAlgorithm.MaxLog,
        LlrScale = 1,
        Window = graph.IsCoupled ? WindowPerConstraint * (graph.Memory + 1) : null,
    };

    private sealed record Receiver(SoftReceiver Soft, float[] Llrs);

    /// <summary>Some lanes of one frame of symbols, each of which is a frame to the receiver.</summary>
    private sealed class Group(
        StripeCode code,
        ByteEvidence evidence,
        OuterVerdict? verdict,
        Posteriors posteriors,
        int symbolFrame,
        int firstLane,
        int lanes,
        float[] room) : ISoftFrames
    {
        public ReadOnlySpan<float> Received(int block, int frame)
        {
            // The lanes lie in the same bytes, so all are read when the first is asked for.
            int length = code.Layout.SentLength(block);
            if (frame == 0)
            {
                evidence.Read(symbolFrame, block, firstLane, lanes, room.AsSpan(0, lanes * length));
            }

            Span<float> llrs = room.AsSpan(frame * length, length);
            verdict?.AddPriors(
                firstLane + frame, code.MessageStart(symbolFrame, block), llrs[..code.Layout.InformationLength(block)]);
            return llrs;
        }

        public void Decoded(int block, int frame, ReadOnlySpan<byte> bits, ReadOnlySpan<float> llrs) =>
            posteriors.Store(firstLane + frame, code.MessageStart(symbolFrame, block), llrs);
    }
}
