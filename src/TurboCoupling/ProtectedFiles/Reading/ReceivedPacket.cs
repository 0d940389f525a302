namespace TurboCoupling;

/// <summary>What is kept of a packet. In a damaged one, the symbols, index and checksum may be wrong.</summary>
/// <param name="Symbols">Its symbols.</param>
/// <param name="Index">The index that it states.</param>
/// <param name="Checksum">The checksum that it states.</param>
/// <param name="IsIntact">Whether that is right.</param>
/// <param name="PreambleErrors">The flipped bits in its <see cref="Preamble"/>.</param>
/// <param name="IsAtHole">Whether a hole may well begin inside it.</param>
/// <param name="Wipes">The stretches of it that are plainly wiped, if any.</param>
internal readonly record struct ReceivedPacket(
    uint[] Symbols, int Index, uint Checksum, bool IsIntact, int PreambleErrors, bool IsAtHole, Wipes? Wipes);
