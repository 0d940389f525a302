using System.Numerics.Tensors;

namespace TurboCoupling;

/// <summary>
/// What the density evolution of all braided codes shares: trellises with two inputs, one for information and one for
/// the parity of earlier trellises.
/// </summary>
internal abstract class BraidedRecursion : Recursion
{
    // The extrinsic messages of each trellis follow the residual, trellis by trellis.
    protected const int Information = 1, ParityIn = 2, ParityOut = 3, PerTrellis = 3;

    private readonly int? _chainLength;
    private readonly double _inputShare;
    private readonly TwoInputTransfer[] _decoders;

    /// <param name="ensemble">The ensemble.</param>
    /// <param name="chainLength">L, or null.</param>
    /// <param name="trellises">2, or 1 if that one stands for both.</param>
    /// <param name="furtherMessages">Those that follow the trellises' own.</param>
    protected BraidedRecursion(Ensemble ensemble, int? chainLength, int trellises, int furtherMessages = 0)
        : base(1 + (trellises * PerTrellis) + furtherMessages, ensemble.Memory)
    {
        (_chainLength, _inputShare) = (chainLength, 1 - ensemble.Shortening);
        PuncturingMask? mask = ensemble.EffectiveMask;
        TwoInputTransfer Decoder(int trellis) =>
            new(ensemble.Construction.OwnCode!, trellis == 0 ? mask?.Upper : mask?.Lower, ensemble.Rho);
        _decoders = [.. Enumerable.Range(0, trellises).Select(Decoder)];
    }

    public override bool SpreadsInformation => true;

    public override double Work => _decoders.Sum(decoder => decoder.Work);

    /// <summary>Whether the information is the component code's main input, and not its side input.</summary>
    protected abstract bool InformationIsMain { get; }

    protected int Trellises => _decoders.Length;

    // Every bit lies in two trellises, whose codewords have three ones or more. So a bit stays erased only if two
    // others are, the equations have no linear part, and the last erasures always die out.
    public override double StabilityLimit(int? blocks, double high) => high;

    protected static int Of(int trellis, int message) => (trellis * PerTrellis) + message;

    /// <summary>Marks as known the information of the closing blocks, which carry none.</summary>
    /// <param name="profile">The blocks.</param>
    /// <param name="values">An erasure probability for each block.</param>
    /// <param name="later">Entry t is about the information of block t + later.</param>
    protected void ClearClosing(Profile profile, Span<double> values, int later = 0) =>
        values[InformationBlocks(profile, _chainLength - later)..].Clear();

    /// <summary>Runs a trellis of every block, on messages that hold what the other trellises leave erased.</summary>
    protected void Decode(Profile profile, int trellis, double epsilon)
    {
        Span<double> information = profile[Of(trellis, Information)], parityIn = profile[Of(trellis, ParityIn)];
        TensorPrimitives.Multiply(information, epsilon * _inputShare, information);
        TensorPrimitives.Multiply(parityIn, _decoders[trellis].ParityUnit(epsilon), parityIn);
        _decoders[trellis].Apply(
            main: InformationIsMain ? information : parityIn,
            side: InformationIsMain ? parityIn : information,
            profile[Of(trellis, ParityOut)],
            epsilon);
    }
}
