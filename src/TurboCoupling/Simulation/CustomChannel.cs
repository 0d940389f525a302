using System.Numerics.Tensors;

namespace TurboCoupling;

/// <summary>Plugs a channel of your own into a <see cref="Simulator"/>. Immutable.</summary>
/// <example><code>new CustomChannel("bursts", ebN0Db => new BurstyChannel(ebN0Db, code.Rate))</code></example>
public sealed class CustomChannel
{
    private readonly Func<double, IChannel> _create;

    /// <summary>Describes the channel.</summary>
    /// <param name="name">
    /// What results call it. Counts are resumed and merged only under the same name, so put its settings in.
    /// </param>
    /// <param name="create">
    /// Makes the channel for a value of its parameter. It is called for every frame, on any thread. That channel then
    /// gets the frame's blocks in turn, so it may remember what it likes. If it draws only from the
    /// <see cref="Noise"/> that it is given, the counts can be repeated, resumed and split into shards.
    /// </param>
    /// <exception cref="ArgumentException">The name is empty.</exception>
    public CustomChannel(string name, Func<double, IChannel> create)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(create);
        (Name, _create) = (name, create);
    }

    /// <summary>What results call it.</summary>
    public string Name { get; }

    internal IChannel At(double parameter) => new Checked(
        _create(Require.InRange(parameter, double.MinValue, double.MaxValue, "The channel's parameter"))
            ?? throw new InvalidOperationException(Invariant($"No channel '{Name}' was made for {parameter}.")),
        Name);

    private sealed class Checked(IChannel channel, string name) : IChannel
    {
        public void Transmit(ReadOnlySpan<byte> bits, Span<float> llrs, Noise noise)
        {
            // An LLR left over from another frame would pass for a measurement.
            llrs.Fill(float.NaN);
            channel.Transmit(bits, llrs, noise);
            if (TensorPrimitives.IsNaNAny<float>(llrs))
            {
                int index = llrs.IndexOf(float.NaN);
                throw new InvalidOperationException(
                    Invariant($"The channel '{name}' left LLR {index} of a block unwritten, or NaN."));
            }
        }
    }
}
