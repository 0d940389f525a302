namespace TurboCoupling;

/// <summary>One kind of bit in a mixture, whose belief joins an independent sample from each of the factors.</summary>
/// <param name="Share">The share of the bits that are of this kind.</param>
/// <param name="Factors">One or more populations. One may stand there several times.</param>
internal readonly record struct Term(double Share, float[][] Factors);
