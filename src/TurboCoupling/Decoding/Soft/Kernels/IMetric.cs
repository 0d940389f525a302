namespace TurboCoupling;

/// <summary>
/// The number system of a BCJR decoder. A belief about a bit is the weight of a 1 relative to a 0, held as a
/// <typeparamref name="T"/> and clipped, so that certainty is an ordinary finite value.
/// </summary>
internal interface IMetric<T, TVector>
{
    /// <summary>The belief of LLR 0, and the identity of <see cref="Times"/>.</summary>
    static abstract T Unknown { get; }

    /// <summary>The belief of LLR +∞.</summary>
    static abstract T CertainZero { get; }

    /// <summary>The weights of the state that a trellis is known to be in, and of the others.</summary>
    static abstract (T Known, T Others) StateWeights { get; }

    /// <summary>The identity of <see cref="Plus"/>.</summary>
    static abstract TVector NoPath { get; }

    static abstract void FromLlrs(ReadOnlySpan<float> llrs, float gain, Span<T> beliefs);

    static abstract void ToLlrs(ReadOnlySpan<T> beliefs, Span<float> llrs);

    /// <summary>The weight of both of two independent events.</summary>
    static abstract TVector Times(TVector left, TVector right);

    /// <summary>The weight of either of two exclusive events.</summary>
    static abstract TVector Plus(TVector left, TVector right);

    static abstract TVector Over(TVector left, TVector right);

    static abstract TVector Clip(TVector belief);

    /// <summary>What another decoder gets of an extrinsic belief. Certainty and ignorance pass unchanged.</summary>
    static abstract TVector PassOn(TVector extrinsic);

    /// <summary>Folds the state weights of a step, from state 0 on, into the one that they are normalised by.</summary>
    static abstract TVector Pivot(TVector pivot, TVector weight);

    /// <summary>Turns the pivot into the argument of <see cref="Normalize"/>.</summary>
    static abstract TVector Normalizer(TVector pivot);

    static abstract TVector Normalize(TVector weight, TVector normalizer);

    /// <summary>
    /// Adds to <paramref name="sum"/> how far |LLR| falls short of the magnitude from which a bit needs no more work,
    /// in <see cref="LlrUnits"/>.
    /// </summary>
    static abstract TVector AddUncertainty(TVector sum, TVector belief);
}
