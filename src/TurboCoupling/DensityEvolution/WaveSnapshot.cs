namespace TurboCoupling;

/// <summary>The decoding wave after some iterations.</summary>
/// <param name="Iteration">The iterations that have run.</param>
/// <param name="Erasures">The erasure probability of each block.</param>
public sealed record WaveSnapshot(long Iteration, IReadOnlyList<double> Erasures);
