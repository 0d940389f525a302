namespace TurboCoupling;

/// <summary>A family of symmetric channels for density evolution on samples. They improve with Es/N0.</summary>
internal interface ISampledChannel
{
    /// <summary>The LLRs of a sent 0: a power of two of them, in an order in which every slice is typical.</summary>
    float[] Llrs(double esN0Db);

    /// <summary>The channel on which the mean of exp(−LLR/2), its Bhattacharyya parameter, has that value.</summary>
    double EsN0DbAt(double bhattacharyya);
}
