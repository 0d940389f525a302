namespace TurboCoupling.Tests;

/// <summary>
/// The erasure channel with the capacity of AWGN at an Es/N0. A threshold that is sampled on it must be the estimate
/// that follows from the exact one.
/// </summary>
internal sealed class SampledErasures : ISampledChannel
{
    private static readonly double[] Quantiles = [.. SampledAwgn.Quantiles()];

    public static float[] At(double epsilon) => Array.ConvertAll(Quantiles, share => share < epsilon ? 0f : 1000);

    public float[] Llrs(double esN0Db) => At(1 - AwgnChannel.FromEsN0(esN0Db).Capacity);

    public double EsN0DbAt(double bhattacharyya) => AwgnChannel.WithCapacity(Math.Max(1e-9, 1 - bhattacharyya)).EsN0Db;
}
