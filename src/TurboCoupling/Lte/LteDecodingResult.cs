namespace TurboCoupling;

/// <summary>How the decoding of a transport block went.</summary>
/// <param name="Passed">Whether every code block and the whole passed their CRCs.</param>
/// <param name="FailedBlocks">The code blocks that did not. <see cref="LteHarqBuffer.HasPassed"/> says which.</param>
/// <param name="Iterations">The turbo iterations that this call ran, summed over all blocks.</param>
public readonly record struct LteDecodingResult(bool Passed, int FailedBlocks, long Iterations);
