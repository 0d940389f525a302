namespace TurboCoupling;

/// <summary>How the decoding of a frame went, judged from its LLRs alone.</summary>
/// <param name="Converged">
/// Whether every information bit came out clearly: with an a-posteriori LLR of at least 2 in magnitude, on the scale
/// that the decoder works in. A decoder can converge to a wrong codeword, so this does not replace a checksum.
/// </param>
/// <param name="UndecidedBits">The information bits whose a-posteriori LLR is 0. They are written as 0.</param>
/// <param name="Iterations">The turbo iterations run, summed over all blocks.</param>
public readonly record struct SoftDecodingResult(bool Converged, long UndecidedBits, long Iterations);
