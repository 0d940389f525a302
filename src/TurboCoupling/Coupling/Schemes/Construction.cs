namespace TurboCoupling;

/// <summary>How a <see cref="Scheme"/> fills the inputs of a block's two encoders. Stateless.</summary>
internal abstract class Construction
{
    /// <summary>The scheme's name in messages.</summary>
    public abstract string Name { get; }

    /// <summary>Whether each block is a turbo code: two plain encoders, with one interleaver between them.</summary>
    public virtual bool IsParallel => true;

    /// <summary>Whether the second encoder reads the first one's parity, none of which is then sent.</summary>
    public virtual bool IsSerial => false;

    /// <summary>
    /// The component code with a side input that the scheme always has; null if it takes any plain one.
    /// </summary>
    public virtual RscCode? OwnCode => null;

    public static Construction Of(Scheme scheme) => scheme switch
    {
        Scheme.Turbo => InformationCoupling.None,
        Scheme.Pic => InformationCoupling.Partial,
        Scheme.Ppc => ParityCoupling.Partial,
        Scheme.ScPcc => SpatialCoupling.Plain,
        Scheme.GscPcc => SpatialCoupling.Generalized,
        Scheme.ScScc => SerialCoupling.Instance,
        Scheme.ScBcc => BraidedCoupling.Instance,
        Scheme.HscBcc => HalfBraidedCoupling.Instance,
        _ => throw Require.OutOfRange(nameof(scheme), $"There is no scheme {scheme}."),
    };

    /// <summary>
    /// The inputs of an encoder that are taken for each of the λK coupled bits. For PIC these are two: one for a bit
    /// that the block inherits, and one for a bit that it passes on.
    /// </summary>
    public virtual int InputsPerCoupledBit(Ensemble ensemble) => 1;

    /// <summary>How many of those inputs repeat a bit, and so carry no new information.</summary>
    public virtual int RepeatsPerCoupledBit(Ensemble ensemble) => IsParallel ? 1 : 0;

    /// <summary>The blocks without information that follow the chain's L, if it does not end by padding.</summary>
    public virtual int ClosingBlocks(Ensemble ensemble) => 0;

    /// <summary>The codes of a block's two trellises, and the inputs that each reads.</summary>
    public virtual (RscCode Code, int Length)[] Encoders(Ensemble ensemble, int blockLength) => OwnCode is { } code
        ? [(code, 2 * blockLength), (code, 2 * blockLength)]
        : [(ensemble.UpperCode, blockLength), (ensemble.LowerCode, blockLength)];

    /// <summary>The length of the interleaver: the steps of the second encoder.</summary>
    public int InterleaverLength(int blockLength) => IsSerial ? 2 * blockLength : blockLength;

    /// <summary>Draws the graph. A seed must give the same one in every release.</summary>
    /// <exception cref="ArgumentException">The blocks are too short for the ensemble.</exception>
    public abstract CodeGraph Draw(CodeDraw draw);

    /// <summary>Ends a chain of L blocks: by <see cref="EndPadding"/>, and then by the closing blocks.</summary>
    public Layout Chain(Ensemble ensemble, CodeGraph graph, int chainLength)
    {
        int closing = ClosingBlocks(ensemble), information = graph.Shape.Information;

        // For each of the frame's last m blocks, how many of its information bits are zeros: all, in a closing block.
        int[] padding = new int[ensemble.Memory];
        for (int i = 0; i < padding.Length; i++)
        {
            int blocksAfter = padding.Length - 1 - i - closing;
            padding[i] = blocksAfter < 0
                ? information
                : CodeDraw.Round(EndPadding.Zeros(ensemble, blocksAfter, graph.Sources(1).Length, information));
        }

        return new Layout(graph, chainLength + closing, padding);
    }
}
