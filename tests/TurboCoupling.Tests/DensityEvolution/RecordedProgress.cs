namespace TurboCoupling.Tests;

/// <summary>Keeps what is reported, at once and in order, which <see cref="Progress{T}"/> does not.</summary>
internal sealed class RecordedProgress : IProgress<double>
{
    public List<double> Values { get; } = [];

    public void Report(double value) => Values.Add(value);
}
