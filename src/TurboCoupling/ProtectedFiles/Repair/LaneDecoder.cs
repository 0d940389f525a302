namespace TurboCoupling;

/// <summary>
/// Runs soft decoders over all frames and lanes of one <see cref="PacketLlrs"/>, on all cores, and keeps them between
/// stripes.
/// </summary>
internal sealed class LaneDecoder(CancellationToken cancellationToken)
{
    /// <summary>
    /// The window, in multiples of m + 1 blocks. Near the limit of the default code it decodes as well as the whole
    /// chain does, in a half to three quarters of the iterations, while half of it stalls sooner. The calibration
    /// `SoftRepairTuning` measures it again.
    /// </summary>
    public const int WindowPerConstraintLength = 4;

    // A work budget for one run, in trellis steps times states for each bit received. It keeps the time in proportion
    // to the input, at the price of files very near their limit. At rate 1/2 the default code has 4 states and sends
    // 4/3 bits a step, which makes 600 · (4/3) / 4 = 200 iterations a block.
    private const double WorkPerBit = 600;

    // The a-priori LLRs of the outer parity settle nearly every bit at once, so such a run gets a quarter of that.
    private const double WorkPerBitWithPriors = 150;

    // The budget charges each iteration so many steps more, for the fixed costs that outweigh the steps of a tiny
    // block.
    private const int OverheadSteps = 64;

    // A decoder takes so many lanes side by side. More would not fit in the cache, and with fewer the interleaving
    // costs more for each.
    private const int LanesPerDecoder = 4;

    // The memory for the decoders of all threads together.
    private const long MaxBytesHeld = 160 << 20;

    private Workers<Receiver>? _receivers;
    private Layout? _layout;
    private int _lanes;

    /// <summary>What the last run found.</summary>
    public Posteriors Posteriors { get; } = new();

    /// <summary>Decodes all lanes, with a-priori LLRs from the syndrome of the run before if one is given.</summary>
    public void Decode(StripeCode code, PacketLlrs received, OuterSyndrome? syndrome)
    {
        if (_receivers is null || _layout != code.Layout)
        {
            (_receivers, _lanes) = CreateReceivers(code);
            _layout = code.Layout;
        }

        Posteriors.Resize(code.PaddedSymbols);
        BlockShape block = code.Layout.Graph.Shape;
        double workPerIteration = (double)block.MaxStates * (block.MaxSteps + OverheadSteps);
        double work = (syndrome is null ? WorkPerBit : WorkPerBitWithPriors) * received.SymbolCount;
        long iterations = (long)Math.Ceiling(work / code.Frames / workPerIteration);
        int lanes = _lanes, groups = PacketLlrs.Lanes / lanes;
        void DecodeGroup(Receiver own, int task)
        {
            own.Soft.IterationBudget = iterations;
            own.Soft.Begin();
            int frame = task / groups, firstLane = task % groups * lanes;
            own.Soft.Decode(
                new Group(code, received, syndrome, Posteriors, frame, firstLane, lanes, own.Llrs), cancellationToken);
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
        Window = graph.IsCoupled ? WindowPerConstraintLength * (graph.Memory + 1) : null,
    };

    private sealed record Receiver(SoftReceiver Soft, float[] Llrs);

    /// <summary>
    /// Some lanes of one frame of symbols. Each is a binary codeword, and so a frame of its own to the receiver.
    /// </summary>
    private sealed class Group(
        StripeCode code,
        PacketLlrs received,
        OuterSyndrome? syndrome,
        Posteriors posteriors,
        int symbolFrame,
        int firstLane,
        int lanes,
        float[] buffer) : ISoftFrames
    {
        public ReadOnlySpan<float> Received(int block, int frame)
        {
            // The lanes lie in the same bytes, so all are read when the first is asked for.
            int length = code.Layout.SentLength(block);
            if (frame == 0)
            {
                received.Read(symbolFrame, block, firstLane, lanes, buffer.AsSpan(0, lanes * length));
            }

            Span<float> llrs = buffer.AsSpan(frame * length, length);
            syndrome?.AddPriors(
                firstLane + frame, code.MessageStart(symbolFrame, block), llrs[..code.Layout.InformationLength(block)]);
            return llrs;
        }

        public void Decoded(int block, int frame, ReadOnlySpan<byte> bits, ReadOnlySpan<float> llrs) =>
            posteriors.Store(firstLane + frame, code.MessageStart(symbolFrame, block), llrs);
    }
}
