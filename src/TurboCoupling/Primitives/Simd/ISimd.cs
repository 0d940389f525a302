namespace TurboCoupling;

/// <summary>What the kernels need of a vector of <see cref="int"/> or <see cref="short"/>.</summary>
/// <remarks>
/// The methods that end in Singles read the 32-bit lanes as the bit patterns of floats. Every width rounds them alike.
/// </remarks>
internal interface ISimd<T, TVector>
{
    static abstract TVector Create(T value);

    static abstract TVector Add(TVector left, TVector right);

    static abstract TVector Subtract(TVector left, TVector right);

    static abstract TVector Min(TVector left, TVector right);

    static abstract TVector Max(TVector left, TVector right);

    /// <summary>
    /// The largest of the two and their mean plus a constant. It is one method to spare the JIT's locals.
    /// </summary>
    static abstract TVector MaxOrRaisedMean(TVector left, TVector right, T raise);

    static abstract TVector Abs(TVector value);

    static abstract TVector And(TVector left, TVector right);

    static abstract TVector Xor(TVector left, TVector right);

    static abstract TVector ShiftLeft(TVector value, int count);

    /// <summary>An arithmetic shift, which keeps the sign.</summary>
    static abstract TVector ShiftRight(TVector value, int count);

    /// <summary>Lane i of the result is lane <c>order[i]</c> of the value.</summary>
    static abstract TVector Shuffle(TVector value, TVector order);

    static abstract TVector AddSingles(TVector left, TVector right);

    static abstract TVector SubtractSingles(TVector left, TVector right);

    static abstract TVector MultiplySingles(TVector left, TVector right);

    static abstract TVector DivideSingles(TVector left, TVector right);

    static abstract TVector SquareRootOfSingles(TVector value);

    /// <summary>The floats nearest to the integers.</summary>
    static abstract TVector ConvertToSingles(TVector value);

    /// <summary>left · right + addend, rounded once.</summary>
    static abstract TVector MultiplyAddSingles(TVector left, TVector right, TVector addend);
}
