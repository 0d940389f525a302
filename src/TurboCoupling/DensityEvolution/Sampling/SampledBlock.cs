namespace TurboCoupling;

/// <summary>What one block keeps between the iterations on samples.</summary>
/// <param name="position">Its place in the chain.</param>
/// <param name="messages">Its populations.</param>
/// <param name="batches">The batches in each of them.</param>
internal sealed class SampledBlock(int position, float[][] messages, int batches)
{
    public int Position => position;

    public int Batches => batches;

    public float[][] Messages => messages;

    /// <summary>For each batch, the state metrics at both ends of the upper and of the lower trellis.</summary>
    public float[]?[,] BoundaryMetrics { get; } = new float[batches, 2][];

    /// <summary>For each batch, the <see cref="Sampler.Mmse"/> of an input, given both decoders' extrinsics.</summary>
    public double[] BatchMmse { get; } = [.. Enumerable.Repeat(1.0, batches)];

    public double Mmse => BatchMmse.Sum() / batches;
}
