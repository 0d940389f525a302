using System.Numerics.Tensors;

namespace TurboCoupling;

/// <summary>Transmissions that each have a value for every code bit, in the same order. Not thread-safe.</summary>
internal sealed class CodewordTransmissions(ReadOnlyMemory<float>[] parts, double rate) : ITransmissions
{
    private float[]? _sums;

    public int Count => parts.Length;

    public double Rate => rate;

    public ReadOnlySpan<float> Values(int index) => parts[index].Span;

    /// <summary>The same transmissions, cut down to a range of the code bits.</summary>
    public CodewordTransmissions Slice(Range bits) => new(Array.ConvertAll(parts, values => values[bits]), rate);

    public ReadOnlySpan<float> Combine(ReadOnlySpan<float> gains) =>
        gains is [1] ? Values(0) : Combine(gains, _sums ??= new float[parts[0].Length]);

    public Span<float> Combine(ReadOnlySpan<float> gains, Span<float> sums)
    {
        TensorPrimitives.Multiply(Values(0), gains[0], sums);
        for (int i = 1; i < parts.Length; i++)
        {
            SoftValues.Add(Values(i), gains[i], sums);
        }

        return sums;
    }
}
