namespace TurboCoupling;

/// <summary>The error rates that an <see cref="ErrorFloor"/> predicts at one channel parameter.</summary>
/// <param name="Parameter">The erasure probability, or Eb/N0 in dB.</param>
/// <param name="Ber">The share of information bits that are wrong or stay erased.</param>
/// <param name="Fer">The share of frames with such a bit.</param>
public readonly record struct FloorRates(double Parameter, double Ber, double Fer);
