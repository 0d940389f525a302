namespace TurboCoupling;

/// <summary>The spatially coupled turbo-like codes of Moloudi, Lentmaier and Graell i Amat.</summary>
public enum ComparisonScheme
{
    /// <summary>Spatially coupled parallel concatenated codes.</summary>
    ScPcc,

    /// <summary>Spatially coupled serially concatenated codes, with all outer parity punctured.</summary>
    ScScc,

    /// <summary>Spatially coupled braided convolutional codes of type II, on the code [1 0 1/7; 0 1 5/7].</summary>
    ScBcc,
}
