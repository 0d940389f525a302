namespace TurboCoupling;

/// <summary>What the soft kernels need of a vector of <typeparamref name="T"/>. No operand is NaN.</summary>
internal interface ISimd<T, TVector>
{
    static abstract TVector Create(T value);

    static abstract TVector Add(TVector left, TVector right);

    static abstract TVector Subtract(TVector left, TVector right);

    static abstract TVector Multiply(TVector left, TVector right);

    static abstract TVector Divide(TVector left, TVector right);

    static abstract TVector Min(TVector left, TVector right);

    static abstract TVector Max(TVector left, TVector right);

    static abstract TVector Abs(TVector value);

    static abstract TVector IfLess(TVector left, TVector right, TVector then, TVector otherwise);

    /// <summary>For 16-bit integers: an arithmetic shift.</summary>
    static abstract TVector ShiftRight(TVector value, int count);

    /// <summary>For floats: a shift of the bit pattern.</summary>
    static abstract TVector ShiftLeft(TVector value, int count);

    /// <summary>For floats: the bits that are set in both.</summary>
    static abstract TVector And(TVector left, TVector right);

    /// <summary>For floats: the difference of the bit patterns, as 32-bit integers.</summary>
    static abstract TVector SubtractBits(TVector left, TVector right);

    /// <summary>That difference, but no less than a bound. It is one method to spare the JIT's locals.</summary>
    static abstract TVector SubtractBits(TVector left, TVector right, T least);

    /// <summary>For floats: the larger bit pattern. Of positive floats that is the larger, found sooner.</summary>
    static abstract TVector MaxBits(TVector left, TVector right);

    /// <summary>For floats: the smaller bit pattern.</summary>
    static abstract TVector MinBits(TVector left, TVector right);

    /// <summary>For floats: the bit pattern, read as an integer.</summary>
    static abstract TVector BitPattern(TVector value);
}
