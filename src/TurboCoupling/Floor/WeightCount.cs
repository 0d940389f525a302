namespace TurboCoupling;

/// <summary>The codewords of one weight in a frame.</summary>
/// <param name="Weight">The ones among the bits that are sent.</param>
/// <param name="Multiplicity">How many codewords have that weight.</param>
/// <param name="InformationWeight">The ones in the information of all those words together.</param>
/// <param name="IsExact">
/// Whether it is proven that no word of this weight or less was missed. If not, the counts are of the words found.
/// </param>
public readonly record struct WeightCount(int Weight, long Multiplicity, long InformationWeight, bool IsExact);
