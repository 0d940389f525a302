namespace TurboCoupling;

/// <summary>A family of symmetric channels for density evolution on samples. They improve with Es/N0.</summary>
/// <remarks>
/// The library has only <see cref="SampledAwgn"/>. The interface lets tests put the erasure channel in its place, where
/// sampling must find the thresholds that exact density evolution gives.
/// </remarks>
internal interface ISampledChannel
{
    /// <summary>
    /// Samples of the LLR of a sent 0. Their number is a power of two. They are read in slices, so every run of
    /// neighbouring samples must be typical of the whole.
    /// </summary>
    float[] Llrs(double esN0Db);

    /// <summary>
    /// The Es/N0 at which the channel has the given Bhattacharyya parameter, the mean of exp(−LLR/2).
    /// </summary>
    double EsN0DbAt(double bhattacharyya);
}
