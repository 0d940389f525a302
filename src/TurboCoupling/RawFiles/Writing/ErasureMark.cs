namespace TurboCoupling;

/// <summary>How an erased bit is written in text. Both are read.</summary>
public enum ErasureMark
{
    /// <summary><c>?</c></summary>
    QuestionMark,

    /// <summary><c>NaN</c>, which NumPy, Octave and MATLAB read as a number.</summary>
    NaN,
}
