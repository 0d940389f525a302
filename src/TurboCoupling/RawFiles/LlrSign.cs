namespace TurboCoupling;

/// <summary>Which bit a positive LLR in a file stands for.</summary>
public enum LlrSign
{
    /// <summary>ln(P(0)/P(1)), as everywhere in this library.</summary>
    PositiveIsZero,

    /// <summary>ln(P(1)/P(0)).</summary>
    PositiveIsOne,
}
