namespace TurboCoupling;

/// <summary>The settings of frames that are rate-matched, as results record them.</summary>
/// <param name="CodeBits">The bits that are sent.</param>
/// <param name="RedundancyVersion">Which bits those are.</param>
/// <param name="SoftBuffer">The receiver's room, if it is limited.</param>
/// <param name="TransportBlock">The information bits, if they get CRCs and are segmented.</param>
/// <param name="BitsPerSymbol">With <paramref name="Layers"/>, the unit in which blocks share the code bits.</param>
/// <param name="Layers">See <paramref name="BitsPerSymbol"/>.</param>
internal sealed record RateMatching(
    int CodeBits,
    int RedundancyVersion,
    int? SoftBuffer = null,
    int? TransportBlock = null,
    int? BitsPerSymbol = null,
    int? Layers = null)
{
    public string Describe(int blockLength) =>
        (TransportBlock is int bits ? Invariant($"LTE, A = {bits}, G") : Invariant($"LTE, K = {blockLength}, E"))
        + Invariant($" = {CodeBits}, rv {RedundancyVersion}")
        + (SoftBuffer is int room ? Invariant($", soft buffer {room}") : "");
}
