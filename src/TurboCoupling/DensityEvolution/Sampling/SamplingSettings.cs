namespace TurboCoupling;

/// <summary>What all runs of density evolution on samples share within one threshold.</summary>
/// <param name="Channel">The family of channels.</param>
/// <param name="DecodedMmse">The <see cref="Sampler.Mmse"/> below which a block counts as decoded.</param>
/// <param name="Threads">The most threads.</param>
/// <param name="Cancellation">Stops the work.</param>
internal sealed record SamplingSettings(
    ISampledChannel Channel, double DecodedMmse, int Threads, CancellationToken Cancellation);
