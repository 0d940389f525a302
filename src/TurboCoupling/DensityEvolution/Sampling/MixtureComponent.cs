namespace TurboCoupling;

/// <summary>
/// One kind of bit in a mixture of densities. The likelihood ratio of such a bit is the product of an independent
/// sample from each factor.
/// </summary>
/// <param name="Share">The share of the bits that are of this kind.</param>
/// <param name="Factors">One or more populations. The same one may be listed several times.</param>
internal readonly record struct MixtureComponent(double Share, float[][] Factors);
