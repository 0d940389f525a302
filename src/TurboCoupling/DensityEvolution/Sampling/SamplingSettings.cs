namespace TurboCoupling;

/// <summary>What all runs of density evolution on samples share within one threshold.</summary>
/// <param name="Channel">The family of channels.</param>
/// <param name="Floor">The <see cref="Sampler.Doubt"/> below which a block counts as decoded.</param>
/// <param name="Threads">The most threads.</param>
/// <param name="Cancellation">Stops the work.</param>
internal sealed record SamplingSettings(
    ISampledChannel Channel, double Floor, int Threads, CancellationToken Cancellation);
